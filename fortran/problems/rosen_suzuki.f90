!> The polynomial problem of Rosen and Suzuki, and Polak 6, which is made from it.
!> Term 1 is the objective, and terms 2 to 4 are the constraints.
module lvtest_rosen_suzuki
  use lvtest_base, only: dp, first_largest
  implicit none(type, external)
  private
  public :: rosen_suzuki, rosen_suzuki_minimax, rosen_suzuki_max, polak6, polak6_u, polak6_chain

  real(dp), parameter :: weight = 10  !! of a constraint in the report's penalties
  ! The gradient of term k is a(:, k) x + b(:, k).
  real(dp), parameter :: a(4, 4) = reshape([2, 2, 4, 2, 2, 2, 2, 2, 2, 4, 2, 4, 2, 2, 2, 0], [4, 4])
  real(dp), parameter :: b(4, 4) = reshape([-5, -5, -21, 7, 1, -1, 1, -1, -1, 0, 0, -1, 2, -1, 0, -1], [4, 4])

contains

  !> The value of term k. Rosen-Suzuki adds 2 x^2 `in_two_steps`, as x^2 + x^2, and Polak 6 adds it in one,
  !> as in the original.
  pure real(dp) function term(k, x, in_two_steps)
    integer, value :: k
    real(dp), intent(in) :: x(4)
    logical, value :: in_two_steps

    select case (k)
    case (1)
      term = plus_twice(x(1)**2 + x(2)**2, x(3)**2, in_two_steps) + x(4)**2 - 5*(x(1) + x(2)) - 21*x(3) + 7*x(4)
    case (2)
      term = x(1)**2 + x(2)**2 + x(3)**2 + x(4)**2 + x(1) - x(2) + x(3) - x(4) - 8
    case (3)
      term = plus_twice(plus_twice(x(1)**2, x(2)**2, in_two_steps) + x(3)**2, x(4)**2, in_two_steps) - x(1) - x(4) - 10
    case default
      term = x(1)**2 + x(2)**2 + x(3)**2 + 2*x(1) - x(2) - x(4) - 5
    end select
  end function term

  pure real(dp) function plus_twice(total, square, in_two_steps)
    real(dp), value :: total, square
    logical, value :: in_two_steps
    plus_twice = merge(total + square + square, total + 2*square, in_two_steps)
  end function plus_twice

  !> f_1 is the objective, and every other f_k is f_1 + weight term_k.
  pure subroutine penalised_values(x, in_two_steps, first, last, f)
    real(dp), intent(in) :: x(4)
    logical, value :: in_two_steps
    integer, value :: first, last
    real(dp), intent(out) :: f(first:last)

    integer :: k
    real(dp) :: objective

    objective = term(1, x, in_two_steps)
    if (first == 1) f(1) = objective
    !GCC$ unroll 3
    do k = 2, 4
      if (first <= k .and. k <= last) f(k) = objective + weight*term(k, x, in_two_steps)
    end do
  end subroutine penalised_values

  !> The derivative of f_k with respect to x_i, which depends on x_i alone.
  pure real(dp) function slope(i, k, x_i)
    integer, value :: i, k
    real(dp), value :: x_i

    slope = a(i, 1)*x_i + b(i, 1)
    if (k > 1) slope = slope + weight*(a(i, k)*x_i + b(i, k))
  end function slope

  !> Entry i of the table a or b for f_k: that of the objective, plus weight times that of term k if k > 1.
  pure real(dp) function penalised_entry(table, i, k)
    real(dp), intent(in) :: table(4, 4)
    integer, value :: i, k
    penalised_entry = table(i, 1) + merge(weight, 0.0_dp, k > 1)*table(i, k)
  end function penalised_entry

  !> Rosen-Suzuki as terms for lvtest_penalty.
  pure subroutine rosen_suzuki(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: i, j

    do j = 1, m
      f(j) = term(which(j), x, in_two_steps=.true.)
      do i = 1, 4
        if (present(g)) g(i, j) = a(i, which(j))*x(i) + b(i, which(j))
        if (present(h)) h(i, i, j) = a(i, which(j))
      end do
    end do
  end subroutine rosen_suzuki

  !> Rosen-Suzuki as four partial functions (report 2.5).
  pure subroutine rosen_suzuki_minimax(x, first, last, f, g, h)
    real(dp), intent(in) :: x(4)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    integer :: i, k

    call penalised_values(x, .true., first, last, f)
    if (.not. present(g)) return
    do k = first, last
      do i = 1, 4
        g(i, k) = slope(i, k, x(i))
        if (present(h)) h(i, i, k) = penalised_entry(a, i, k)
      end do
    end do
  end subroutine rosen_suzuki_minimax

  !> Rosen-Suzuki as one function (report 3.11): the first largest of 0 and the constraints chooses the piece.
  !> It differs from 2.5 only in the order of operations.
  pure subroutine rosen_suzuki_max(x, f, g, h)
    real(dp), intent(in) :: x(4)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(4), h(4, 4)

    integer :: i, k
    real(dp) :: c(4)

    c(1) = 0
    c(2) = term(2, x, .true.)
    ! Term 3, with its 2 x2^2 split in two places as in the original.
    c(3) = x(1)**2 + x(2)**2 + x(3)**2 + x(2)**2 + 2*x(4)**2 - x(1) - x(4) - 10
    c(4) = term(4, x, .true.)
    k = first_largest(4, c, .false.)
    f = term(1, x, .true.) + weight*c(k)
    do i = 1, 4
      ! Not `slope`: the weight multiplies the coefficients first, as in the original.
      if (present(g)) g(i) = penalised_entry(a, i, k)*x(i) + penalised_entry(b, i, k)
      if (present(h)) h(i, i) = penalised_entry(a, i, k)
    end do
  end subroutine rosen_suzuki_max

  !> Polak 6 (report 2.6): Rosen-Suzuki at (u, v, x3, x4), with u = x1 - (x4 + 1)^4 and v = x2 - u^4:
  !>
  !>     f_1 =           u^2 +   v^2 + 2 x3^2 +   x4^2 - 5 (u + v) - 21 x3 + 7 x4
  !>     f_2 = f_1 + 10 (u^2 +   v^2 +   x3^2 +   x4^2 +   u - v + x3 - x4 - 8)
  !>     f_3 = f_1 + 10 (u^2 + 2 v^2 +   x3^2 + 2 x4^2 -   u          - x4 - 10)
  !>     f_4 = f_1 + 10 (u^2 +   v^2 +   x3^2          + 2 u - v      - x4 - 5)
  pure subroutine polak6(x, first, last, f, g, h)
    real(dp), intent(in) :: x(4)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    call polak6_chain(-4*polak6_u(x)**3, -12*polak6_u(x)**2, x, first, last, f, g, h)
  end subroutine polak6

  pure real(dp) function polak6_u(x) result(u)
    real(dp), intent(in) :: x(4)
    u = x(1) - (x(4) + 1)**4
  end function polak6_u

  !> Polak 6 by the chain rule, given v_1 = dv/du and v_11 = d2v/du2, which the legacy editions get wrong.
  !> uu and vv stand for u^2 and v^2, and a suffix names the variables of a derivative: u_4 = du/dx4.
  !> Since u_1 = 1, a derivative with respect to u is also that with respect to x1.
  pure subroutine polak6_chain(v_1, v_11, x, first, last, f, g, h)
    real(dp), intent(in) :: v_1, v_11, x(4)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    real(dp), parameter :: zero = 0, one = 1, two = 2
    integer :: k
    real(dp) :: u, v, u_4, u_44, vv_1, vv_11

    u = polak6_u(x)
    v = x(2) - u**4
    call penalised_values([u, v, x(3), x(4)], in_two_steps=.false., first=first, last=last, f=f)
    if (.not. present(g)) return
    u_4 = -4*(x(4) + 1)**3
    vv_1 = 2*v_1*v
    do k = first, last
      ! d/dx1 = d/du
      g(1, k) = derivative(k, uu=2*u, vv=vv_1, x4x4=zero, u=one, v=v_1, x4=zero, x4x4_last=zero)
      g(2, k) = slope(2, k, v)
      g(3, k) = slope(3, k, x(3))
      ! d/dx4 = u_4 d/du, and the terms in x4 itself
      g(4, k) = derivative(k, uu=2*u*u_4, vv=vv_1*u_4, x4x4=2*x(4), u=u_4, v=v_1*u_4, x4=one, x4x4_last=zero)
    end do
    if (.not. present(h)) return
    u_44 = -12*(x(4) + 1)**2
    vv_11 = 2*(v_1**2 + v*v_11)
    do k = first, last
      ! d2/dx1^2 = d2/du2
      h(1, 1, k) = derivative(k, uu=two, vv=vv_11, x4x4=zero, u=zero, v=v_11, x4=zero, x4x4_last=zero)
      h(1, 2, k) = a(2, 1)*v_1
      h(2, 2, k) = penalised_entry(a, 2, k)
      h(3, 3, k) = penalised_entry(a, 3, k)
      ! d2/dx1 dx4 = u_4 d2/du2
      h(1, 4, k) = derivative(k, uu=2*u_4, vv=vv_11*u_4, x4x4=zero, u=zero, v=v_11*u_4, x4=zero, x4x4_last=zero)
      h(2, 4, k) = a(2, 1)*v_1*u_4
      ! d2/dx4^2 = u_4^2 d2/du2 + u_44 d/du, and the term in x4^2
      h(4, 4, k) = derivative(k, uu=2*(u_4**2 + u*u_44), vv=vv_11*u_4**2 + vv_1*u_44, x4x4=zero, &
                              u=u_44, v=v_11*u_4**2 + v_1*u_44, x4=zero, x4x4_last=two)
      if (k == 1) cycle
      h(1, 2, k) = h(1, 2, k) + weight*a(2, k)*v_1  ! the penalty is added separately, as in the original
      h(2, 4, k) = h(2, 4, k) + weight*a(2, k)*v_1*u_4
    end do
  end subroutine polak6_chain

  !> A derivative of Polak 6's f_k with respect to x1 or x4: the formula of f_k, with each term replaced by its
  !> derivative. The arguments are that derivative of u^2, v^2, x4^2, u, v and x4. The terms in x3 drop out.
  pure real(dp) function derivative(k, uu, vv, x4x4, u, v, x4, x4x4_last) result(df)
    integer, value :: k
    real(dp), value :: uu, vv, x4x4, u, v, x4
    real(dp), value :: x4x4_last  !! takes the place of x4x4 in H(4,4), where it is added last, as in the original

    df = uu + vv + x4x4 - 5*(u + v) + (7*x4 + x4x4_last)
    if (k == 2) df = df + weight*(uu + vv + x4x4 + u - v + (x4x4_last - x4))
    if (k == 3) df = df + weight*(uu + 2*vv + 2*x4x4 - u + (2*x4x4_last - x4))
    if (k == 4) df = df + weight*(uu + vv + 2*u - v - x4)
  end function derivative

end module lvtest_rosen_suzuki
