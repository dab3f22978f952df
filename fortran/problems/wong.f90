!> Wong's three polynomial problems. Term 1 is the objective, and the others are the constraints.
!>
!> In the report's problems f_1 is the objective, and every other partial function is f_1 + weight c, for one
!> constraint c. In the derivatives the weight multiplies each coefficient of c first, as in the original.
module lvtest_wong
  use lvtest_base, only: dp
  use lvtest_penalty, only: every
  implicit none(type, external)
  private
  public :: wong1, wong1_minimax, wong2, wong2_minimax

  real(dp), parameter :: weight = 10
  ! The objective of Wong 2 and 3 is sum_i curvature_i (x_i - centre_i)^2 / 2, and a few more terms.
  real(dp), parameter :: curvature(20) = 2*[1, 1, 1, 4, 1, 2, 5, 7, 2, 1, 1, 10, 5, 4, 27, 0, 1, 13, 1, 1]
  real(dp), parameter :: centre(20) = [0, 0, 10, 5, 3, 1, 0, 11, 10, 7, 9, 1, 7, 14, 1, 0, 2, 2, 3, 0]

contains

  !> Wong 1 (report 2.19).
  pure subroutine wong1_minimax(x, first, last, f, g, h)
    real(dp), intent(in) :: x(7)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(7, first:last), h(7, 7, first:last)

    integer :: k
    real(dp) :: objective

    objective = wong1_objective(x)
    do k = first, last
      f(k) = objective + weight*wong1_constraint(k, x)
    end do
    if (.not. present(g)) return
    do k = first, last
      call wong1_gradient(x, g(:, k))
      if (present(h)) then
        call wong1_hessian(x, h(:, :, k))
        if (k > 1) call add_wong1_constraint(weight, k, x, g(:, k), h(:, :, k))
      else if (k > 1) then
        call add_wong1_constraint(weight, k, x, g(:, k))
      end if
    end do
  end subroutine wong1_minimax

  !> Wong 1 as terms for lvtest_penalty.
  pure subroutine wong1(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: j

    do j = 1, m
      if (which(j) == 1) then
        f(j) = wong1_objective(x)
        if (present(g)) call wong1_gradient(x, g(:, j))
        if (present(h)) call wong1_hessian(x, h(:, :, j))
      else
        f(j) = wong1_constraint(which(j), x)
        if (present(h)) then
          call add_wong1_constraint(1.0_dp, which(j), x, g(:, j), h(:, :, j))
        else if (present(g)) then
          call add_wong1_constraint(1.0_dp, which(j), x, g(:, j))
        end if
      end if
    end do
  end subroutine wong1

  !> Here and in the gradient, x5^6 and x5^5 are grouped as in the original.
  pure real(dp) function wong1_objective(x) result(f)
    real(dp), intent(in) :: x(7)

    f = (x(1) - 10)**2 + 5*(x(2) - 12)**2 + x(3)**4 + 3*(x(4) - 11)**2 + 10*(x(5)**2*x(5)**4) + 7*x(6)**2 + x(7)**4 &
        - 4*x(6)*x(7) - 10*x(6) - 8*x(7)
  end function wong1_objective

  pure subroutine wong1_gradient(x, g)
    real(dp), intent(in) :: x(7)
    real(dp), intent(out) :: g(7)

    g = [2*(x(1) - 10), 10*(x(2) - 12), 4*x(3)**3, 6*(x(4) - 11), 60*(x(5)*x(5)**4), 14*x(6) - 4*x(7) - 10, &
         4*x(7)**3 - 4*x(6) - 8]
  end subroutine wong1_gradient

  pure subroutine wong1_hessian(x, h)
    real(dp), intent(in) :: x(7)
    real(dp), intent(inout) :: h(7, 7)

    call add_diagonal(h, every(:7), [real(dp) :: 2, 10, 12*x(3)**2, 6, 300*x(5)**4, 14, 12*x(7)**2])
    h(6, 7) = -4
  end subroutine wong1_hessian

  !> The value of term k, where the objective counts as 0.
  pure real(dp) function wong1_constraint(k, x) result(c)
    integer, value :: k
    real(dp), intent(in) :: x(7)

    select case (k)
    case (1)
      c = 0
    case (2)
      c = 2*x(1)**2 + 3*x(2)**4 + x(3) + 4*x(4)**2 + 5*x(5) - 127
    case (3)
      c = 7*x(1) + 3*x(2) + 10*x(3)**2 + x(4) - x(5) - 282
    case (4)
      c = 23*x(1) + x(2)**2 + 6*x(6)**2 - 8*x(7) - 196
    case default
      c = 4*x(1)**2 + x(2)**2 - 3*x(1)*x(2) + 2*x(3)**2 + 5*x(6) - 11*x(7)
    end select
  end function wong1_constraint

  !> Adds the derivatives of term k > 1, times w.
  pure subroutine add_wong1_constraint(w, k, x, g, h)
    real(dp), value :: w
    integer, value :: k
    real(dp), intent(in) :: x(7)
    real(dp), intent(inout) :: g(7)
    real(dp), intent(inout), optional :: h(7, 7)

    select case (k)
    case (2)
      call add_at(g, [1, 2, 3, 4, 5], [4*w*x(1), 12*w*x(2)**3, w, 8*w*x(4), 5*w])
      if (present(h)) call add_diagonal(h, [1, 2, 4], [4*w, 36*w*x(2)**2, 8*w])
    case (3)
      call add_at(g, [1, 2, 3, 4, 5], [7*w, 3*w, 20*w*x(3), w, -w])
      if (present(h)) h(3, 3) = h(3, 3) + 20*w
    case (4)
      call add_at(g, [1, 2, 6, 7], [23*w, 2*w*x(2), 12*w*x(6), -8*w])
      if (present(h)) call add_diagonal(h, [2, 6], [2*w, 12*w])
    case default
      call add_at(g, [1, 2, 3, 6, 7], [8*w*x(1), 2*w*x(2), 4*w*x(3), 5*w, -11*w])
      call add_at(g, [1, 2], [-3*w*x(2), -3*w*x(1)])  ! the cross term is added separately, as in the original
      if (present(h)) call add_diagonal(h, [1, 2, 3], [8*w, 2*w, 4*w])
      if (present(h)) h(1, 2) = h(1, 2) - 3*w
    end select
  end subroutine add_wong1_constraint

  !> Wong 2 (report 2.20, 4.8) for n = 10, with terms 1 to 9; Wong 3 (2.21, 4.9) for n = 20, with all 18.
  !> Partial function k is made of the objective and term kept(k); kept(1) is 1.
  pure subroutine wong2_minimax(kept, n, x, first, last, f, g, h)
    integer, intent(in) :: n, first, last, kept(last)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: k
    real(dp) :: objective

    objective = wong2_objective(n, x)
    do k = first, last
      f(k) = objective + weight*wong2_constraint(kept(k), n, x)
    end do
    if (.not. present(g)) return
    do k = first, last
      call wong2_gradient(n, x, g(:, k))
      if (present(h)) then
        call wong2_hessian(n, x, h(:, :, k))
        if (k > 1) call add_wong2_constraint(weight, kept(k), n, x, g(:, k), h(:, :, k))
      else if (k > 1) then
        call add_wong2_constraint(weight, kept(k), n, x, g(:, k))
      end if
    end do
  end subroutine wong2_minimax

  !> Wong 2 and 3 as terms for lvtest_penalty.
  pure subroutine wong2(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: j

    do j = 1, m
      if (which(j) == 1) then
        f(j) = wong2_objective(n, x)
        if (present(g)) call wong2_gradient(n, x, g(:, j))
        if (present(h)) call wong2_hessian(n, x, h(:, :, j))
      else
        f(j) = wong2_constraint(which(j), n, x)
        if (present(h)) then
          call add_wong2_constraint(1.0_dp, which(j), n, x, g(:, j), h(:, :, j))
        else if (present(g)) then
          call add_wong2_constraint(1.0_dp, which(j), n, x, g(:, j))
        end if
      end if
    end do
  end subroutine wong2

  pure real(dp) function wong2_objective(n, x) result(f)
    integer, value :: n
    real(dp), intent(in) :: x(n)

    f = x(1)**2 + x(2)**2 + x(1)*x(2) - 14*x(1) - 16*x(2) + (x(3) - 10)**2 + 4*(x(4) - 5)**2 + (x(5) - 3)**2 &
        + 2*(x(6) - 1)**2 + 5*x(7)**2 + 7*(x(8) - 11)**2 + 2*(x(9) - 10)**2 + (x(10) - 7)**2
    if (n == 10) then
      f = f + 45  ! the constant comes last, as in the original
    else
      f = f + (x(11) - 9)**2 + 10*(x(12) - 1)**2 + 5*(x(13) - 7)**2 + 4*(x(14) - 14)**2 + 27*(x(15) - 1)**2 &
          + x(16)**4 + (x(17) - 2)**2 + 13*(x(18) - 2)**2 + (x(19) - 3)**2 + x(20)**2 + 95
    end if
  end function wong2_objective

  pure subroutine wong2_gradient(n, x, g)
    integer, value :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: g(n)

    g(1) = 2*x(1) + x(2) - 14
    g(2) = 2*x(2) + x(1) - 16
    g(3:10) = curvature(3:10)*(x(3:10) - centre(3:10))
    if (n == 10) return
    g(11:20) = curvature(11:)*(x(11:20) - centre(11:))
    g(16) = 4*x(16)**3
  end subroutine wong2_gradient

  pure subroutine wong2_hessian(n, x, h)
    integer, value :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(inout) :: h(n, n)

    integer :: i

    do i = 1, n
      h(i, i) = curvature(i)
    end do
    h(1, 2) = 1
    if (n > 10) h(16, 16) = 12*x(16)**2
  end subroutine wong2_hessian

  !> The value of term k, where the objective counts as 0.
  pure real(dp) function wong2_constraint(k, n, x) result(c)
    integer, value :: k, n
    real(dp), intent(in) :: x(n)

    select case (k)
    case (1)
      c = 0
    case (2)
      c = 3*(x(1) - 2)**2 + 4*(x(2) - 3)**2 + 2*x(3)**2 - 7*x(4) - 120
    case (3)
      c = 5*x(1)**2 + 8*x(2) + (x(3) - 6)**2 - 2*x(4) - 40
    case (4)
      c = (x(1) - 8)**2/2 + 2*(x(2) - 4)**2 + 3*x(5)**2 - x(6) - 30
    case (5)
      c = x(1)**2 + 2*(x(2) - 2)**2 - 2*x(1)*x(2) + 14*x(5) - 6*x(6)
    case (6)
      c = 4*x(1) + 5*x(2) - 3*x(7) + 9*x(8) - 105
    case (7)
      c = 10*x(1) - 8*x(2) - 17*x(7) + 2*x(8)
    case (8)
      c = -3*x(1) + 6*x(2) + 12*(x(9) - 8)**2 - 7*x(10)
    case (9)
      c = -8*x(1) + 2*x(2) + 5*x(9) - 2*x(10) - 12
    case (10)
      c = x(1) + x(2) + 4*x(11) - 21*x(12)
    case (11)
      c = x(1)**2 + 15*x(11) - 8*x(12) - 28
    case (12)
      c = 4*x(1) + 9*x(2) + 5*x(13)**2 - 9*x(14) - 87
    case (13)
      c = 3*x(1) + 4*x(2) + 3*(x(13) - 6)**2 - 14*x(14) - 10
    case (14)
      c = 14*x(1)**2 + 35*x(15) - 79*x(16) - 92
    case (15)
      c = 15*x(2)**2 + 11*x(15) - 61*x(16) - 54
    case (16)
      c = 5*x(1)**2 + 2*x(2) + 9*x(17)**4 - x(18) - 68
    case (17)
      c = x(1)**2 - x(2) + 19*x(19) - 20*x(20) + 19
    case default
      c = 7*x(1)**2 + 5*x(2)**2 + x(19)**2 - 30*x(20)
    end select
  end function wong2_constraint

  !> Adds the derivatives of term k > 1, times w.
  pure subroutine add_wong2_constraint(w, k, n, x, g, h)
    real(dp), value :: w
    integer, value :: k, n
    real(dp), intent(in) :: x(n)
    real(dp), intent(inout) :: g(n)
    real(dp), intent(inout), optional :: h(n, n)

    select case (k)
    case (2)
      call add_at(g, [1, 2, 3, 4], [6*w*(x(1) - 2), 8*w*(x(2) - 3), 4*w*x(3), -7*w])
      if (present(h)) call add_diagonal(h, [1, 2, 3], [6*w, 8*w, 4*w])
    case (3)
      call add_at(g, [1, 2, 3, 4], [10*w*x(1), 8*w, 2*w*(x(3) - 6), -2*w])
      if (present(h)) call add_diagonal(h, [1, 3], [10*w, 2*w])
    case (4)
      call add_at(g, [1, 2, 5, 6], [w*(x(1) - 8), 4*w*(x(2) - 4), 6*w*x(5), -w])
      if (present(h)) call add_diagonal(h, [1, 2, 5], [w, 4*w, 6*w])
    case (5)
      call add_at(g, [1, 2, 5, 6], [2*w*x(1), 4*w*(x(2) - 2), 14*w, -6*w])
      call add_at(g, [1, 2], [-2*w*x(2), -2*w*x(1)])  ! the cross term is added separately, as in the original
      if (present(h)) call add_diagonal(h, [1, 2], [2*w, 4*w])
      if (present(h)) h(1, 2) = h(1, 2) - 2*w
    case (6)
      call add_at(g, [1, 2, 7, 8], [4*w, 5*w, -3*w, 9*w])
    case (7)
      call add_at(g, [1, 2, 7, 8], [10*w, -8*w, -17*w, 2*w])
    case (8)
      call add_at(g, [1, 2, 9, 10], [-3*w, 6*w, 24*w*(x(9) - 8), -7*w])
      if (present(h)) h(9, 9) = h(9, 9) + 24*w
    case (9)
      call add_at(g, [1, 2, 9, 10], [-8*w, 2*w, 5*w, -2*w])
    case (10)
      call add_at(g, [1, 2, 11, 12], [w, w, 4*w, -21*w])
    case (11)
      call add_at(g, [1, 11, 12], [2*w*x(1), 15*w, -8*w])
      if (present(h)) h(1, 1) = h(1, 1) + 2*w
    case (12)
      call add_at(g, [1, 2, 13, 14], [4*w, 9*w, 10*w*x(13), -9*w])
      if (present(h)) h(13, 13) = h(13, 13) + 10*w
    case (13)
      call add_at(g, [1, 2, 13, 14], [3*w, 4*w, 6*w*(x(13) - 6), -14*w])
      if (present(h)) h(13, 13) = h(13, 13) + 6*w
    case (14)
      call add_at(g, [1, 15, 16], [28*w*x(1), 35*w, -79*w])
      if (present(h)) h(1, 1) = h(1, 1) + 28*w
    case (15)
      call add_at(g, [2, 15, 16], [30*w*x(2), 11*w, -61*w])
      if (present(h)) h(2, 2) = h(2, 2) + 30*w
    case (16)
      call add_at(g, [1, 2, 17, 18], [10*w*x(1), 2*w, 36*w*x(17)**3, -w])
      if (present(h)) call add_diagonal(h, [1, 17], [10*w, 108*w*x(17)**2])
    case (17)
      call add_at(g, [1, 2, 19, 20], [2*w*x(1), -w, 19*w, -20*w])
      if (present(h)) h(1, 1) = h(1, 1) + 2*w
    case default
      call add_at(g, [1, 2, 19, 20], [14*w*x(1), 10*w*x(2), 2*w*x(19), -30*w])
      if (present(h)) call add_diagonal(h, [1, 2, 19], [14*w, 10*w, 2*w])
    end select
  end subroutine add_wong2_constraint

  !> g(i) := g(i) + d for each i in `at`.
  pure subroutine add_at(g, at, d)
    real(dp), intent(inout) :: g(:)
    integer, intent(in) :: at(:)
    real(dp), intent(in) :: d(:)

    integer :: i

    do i = 1, size(at)
      g(at(i)) = g(at(i)) + d(i)
    end do
  end subroutine add_at

  !> h(i, i) := h(i, i) + d for each i in `at`.
  pure subroutine add_diagonal(h, at, d)
    real(dp), intent(inout) :: h(:, :)
    integer, intent(in) :: at(:)
    real(dp), intent(in) :: d(:)

    integer :: i

    do i = 1, size(at)
      h(at(i), at(i)) = h(at(i), at(i)) + d(i)
    end do
  end subroutine add_diagonal

end module lvtest_wong
