!> The polynomial programmes of Rosen and Suzuki and of Wong, as terms for lvtest_penalty, and Polak 6.
module lvtest_programmes
  use lvtest_base, only: dp, add_outer
  use lvtest_penalty, only: penalised, every, set_diagonal
  implicit none(type, external)
  private
  public :: rosen_suzuki, polak6, polak6_u, polak6_chain, wong1, wong2

contains

  !> Rosen-Suzuki (report 2.5, 3.11): term k is sum_i (a_ik x_i + b_ik) x_i + c_k.
  pure subroutine rosen_suzuki(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    real(dp), parameter :: a(4, 4) = reshape([1, 1, 2, 1, 1, 1, 1, 1, 1, 2, 1, 2, 1, 1, 1, 0], [4, 4])
    real(dp), parameter :: b(4, 4) = reshape([-5, -5, -21, 7, 1, -1, 1, -1, -1, 0, 0, -1, 2, -1, 0, -1], [4, 4])
    real(dp), parameter :: c(4) = [0, -8, -10, -5]
    integer :: j, k
    real(dp) :: part(4)

    do j = 1, m
      k = which(j)
      part = (a(:, k)*x(:4) + b(:, k))*x(:4)
      f(j) = (part(1) + part(3)) + (part(2) + part(4)) + c(k)
      if (present(g)) g(:4, j) = 2*a(:, k)*x(:4) + b(:, k)
      if (present(h)) call set_diagonal(h(:, :, j), [1, 2, 3, 4], 2*a(:, k))
    end do
  end subroutine rosen_suzuki

  !> Polak 6 (report 2.6): Rosen-Suzuki at (u, v, x3, x4), with u = x1 - (x4 + 1)^4 and v = x2 - u^4.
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

  !> Polak 6 by the chain rule, given the first and second derivative of v with respect to u.
  pure subroutine polak6_chain(v_u, v_uu, x, first, last, f, g, h)
    real(dp), intent(in) :: v_u, v_uu, x(4)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    integer :: k
    real(dp) :: u, du(4), dv(4), f_u, f_v, f_uu, f_vv

    u = polak6_u(x)
    call penalised(rosen_suzuki, 10.0_dp, every, 4, [u, x(2) - u**4, x(3), x(4)], first, last, f, g, h)
    if (.not. present(g)) return
    du = [1.0_dp, 0.0_dp, 0.0_dp, -4*(x(4) + 1)**3]
    dv = [v_u, 1.0_dp, 0.0_dp, v_u*du(4)]
    do k = first, last
      f_v = g(2, k)
      f_u = g(1, k) + f_v*v_u
      g(1, k) = f_u
      g(4, k) = g(4, k) + f_u*du(4)
      if (.not. present(h)) cycle
      f_uu = h(1, 1, k)
      f_vv = h(2, 2, k)
      h(:2, :2, k) = 0
      h(4, 4, k) = h(4, 4, k) - 12*f_u*(x(4) + 1)**2
      call add_outer(h(:, :, k), f_uu + f_v*v_uu, du)
      call add_outer(h(:, :, k), f_vv, dv)
    end do
  end subroutine polak6_chain

  !> Wong 1 (report 2.19).
  pure subroutine wong1(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: j

    do j = 1, m
      select case (which(j))
      case (1)
        f(j) = (x(1) - 10)**2 + 5*(x(2) - 12)**2 + x(3)**4 + 3*(x(4) - 11)**2 + 10*x(5)**6 &
               + (7*x(6)**2 + x(7)**4 - 4*x(6)*x(7) - 10*x(6) - 8*x(7))
        if (present(g)) g(:, j) = [2*(x(1) - 10), 10*(x(2) - 12), 4*x(3)**3, 6*(x(4) - 11), 60*x(5)**5, &
                                   14*x(6) - 4*x(7) - 10, 4*x(7)**3 - 4*x(6) - 8]
        if (present(h)) call set_diagonal(h(:, :, j), every(:7), &
                                          [real(dp) :: 2, 10, 12*x(3)**2, 6, 300*x(5)**4, 14, 12*x(7)**2])
        if (present(h)) h(6, 7, j) = -4
      case (2)
        f(j) = 2*x(1)**2 + 3*x(2)**4 + x(3) + 4*x(4)**2 + 5*x(5) - 127
        if (present(g)) g(:5, j) = [real(dp) :: 4*x(1), 12*x(2)**3, 1, 8*x(4), 5]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 2, 4], [real(dp) :: 4, 36*x(2)**2, 8])
      case (3)
        f(j) = 7*x(1) + 3*x(2) + 10*x(3)**2 + x(4) - x(5) - 282
        if (present(g)) g(:5, j) = [real(dp) :: 7, 3, 20*x(3), 1, -1]
        if (present(h)) h(3, 3, j) = 20
      case (4)
        f(j) = 23*x(1) + x(2)**2 + 6*x(6)**2 - 8*x(7) - 196
        if (present(g)) g([1, 2, 6, 7], j) = [real(dp) :: 23, 2*x(2), 12*x(6), -8]
        if (present(h)) call set_diagonal(h(:, :, j), [2, 6], [real(dp) :: 2, 12])
      case default
        f(j) = 4*x(1)**2 + x(2)**2 - 3*x(1)*x(2) + 2*x(3)**2 + 5*x(6) - 11*x(7)
        if (present(g)) g([1, 2, 3, 6, 7], j) = [real(dp) :: 8*x(1) - 3*x(2), 2*x(2) - 3*x(1), 4*x(3), 5, -11]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 2, 3], [real(dp) :: 8, 2, 4])
        if (present(h)) h(1, 2, j) = -3
      end select
    end do
  end subroutine wong1

  !> Wong 2 (report 2.20, 4.8) for n = 10, with terms 1 to 9; Wong 3 (2.21, 4.9) for n = 20, with all 18.
  pure subroutine wong2(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    ! The objective is sum_i w_i (x_i - c_i)^2 and a few more terms.
    real(dp), parameter :: w(20) = [1, 1, 1, 4, 1, 2, 5, 7, 2, 1, 1, 10, 5, 4, 27, 0, 1, 13, 1, 1]
    real(dp), parameter :: c(20) = [0, 0, 10, 5, 3, 1, 0, 11, 10, 7, 9, 1, 7, 14, 1, 0, 2, 2, 3, 0]
    integer :: j

    do j = 1, m
      select case (which(j))
      case (1)
        f(j) = sum(w(:10)*(x(:10) - c(:10))**2) + (x(1)*x(2) - 14*x(1) - 16*x(2) + merge(45, 95, n == 10))
        if (present(g)) g(:, j) = 2*w(:n)*(x - c(:n))
        if (present(g)) g(:2, j) = g(:2, j) + [x(2) - 14, x(1) - 16]
        if (present(h)) call set_diagonal(h(:, :, j), every(:n), 2*w(:n))
        if (present(h)) h(1, 2, j) = 1
        if (n == 10) cycle
        f(j) = f(j) + (sum(w(11:)*(x(11:20) - c(11:))**2) + x(16)**4)
        if (present(g)) g(16, j) = 4*x(16)**3
        if (present(h)) h(16, 16, j) = 12*x(16)**2
      case (2)
        f(j) = 3*(x(1) - 2)**2 + 4*(x(2) - 3)**2 + 2*x(3)**2 - 7*x(4) - 120
        if (present(g)) g(:4, j) = [real(dp) :: 6*(x(1) - 2), 8*(x(2) - 3), 4*x(3), -7]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 2, 3], [real(dp) :: 6, 8, 4])
      case (3)
        f(j) = 5*x(1)**2 + 8*x(2) + (x(3) - 6)**2 - 2*x(4) - 40
        if (present(g)) g(:4, j) = [real(dp) :: 10*x(1), 8, 2*(x(3) - 6), -2]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 3], [real(dp) :: 10, 2])
      case (4)
        f(j) = (x(1) - 8)**2/2 + 2*(x(2) - 4)**2 + 3*x(5)**2 - x(6) - 30
        if (present(g)) g([1, 2, 5, 6], j) = [real(dp) :: x(1) - 8, 4*(x(2) - 4), 6*x(5), -1]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 2, 5], [real(dp) :: 1, 4, 6])
      case (5)
        f(j) = x(1)**2 + 2*(x(2) - 2)**2 - 2*x(1)*x(2) + 14*x(5) - 6*x(6)
        if (present(g)) g([1, 2, 5, 6], j) = [real(dp) :: 2*(x(1) - x(2)), 4*(x(2) - 2) - 2*x(1), 14, -6]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 2], [real(dp) :: 2, 4])
        if (present(h)) h(1, 2, j) = -2
      case (6)
        f(j) = 4*x(1) + 5*x(2) - 3*x(7) + 9*x(8) - 105
        if (present(g)) g([1, 2, 7, 8], j) = [4, 5, -3, 9]
      case (7)
        f(j) = 10*x(1) - 8*x(2) - 17*x(7) + 2*x(8)
        if (present(g)) g([1, 2, 7, 8], j) = [10, -8, -17, 2]
      case (8)
        f(j) = -3*x(1) + 6*x(2) + 12*(x(9) - 8)**2 - 7*x(10)
        if (present(g)) g([1, 2, 9, 10], j) = [real(dp) :: -3, 6, 24*(x(9) - 8), -7]
        if (present(h)) h(9, 9, j) = 24
      case (9)
        f(j) = -8*x(1) + 2*x(2) + 5*x(9) - 2*x(10) - 12
        if (present(g)) g([1, 2, 9, 10], j) = [-8, 2, 5, -2]
      case (10)
        f(j) = x(1) + x(2) + 4*x(11) - 21*x(12)
        if (present(g)) g([1, 2, 11, 12], j) = [1, 1, 4, -21]
      case (11)
        f(j) = x(1)**2 + 15*x(11) - 8*x(12) - 28
        if (present(g)) g([1, 11, 12], j) = [real(dp) :: 2*x(1), 15, -8]
        if (present(h)) h(1, 1, j) = 2
      case (12)
        f(j) = 4*x(1) + 9*x(2) + 5*x(13)**2 - 9*x(14) - 87
        if (present(g)) g([1, 2, 13, 14], j) = [real(dp) :: 4, 9, 10*x(13), -9]
        if (present(h)) h(13, 13, j) = 10
      case (13)
        f(j) = 3*x(1) + 4*x(2) + 3*(x(13) - 6)**2 - 14*x(14) - 10
        if (present(g)) g([1, 2, 13, 14], j) = [real(dp) :: 3, 4, 6*(x(13) - 6), -14]
        if (present(h)) h(13, 13, j) = 6
      case (14)
        f(j) = 14*x(1)**2 + 35*x(15) - 79*x(16) - 92
        if (present(g)) g([1, 15, 16], j) = [real(dp) :: 28*x(1), 35, -79]
        if (present(h)) h(1, 1, j) = 28
      case (15)
        f(j) = 15*x(2)**2 + 11*x(15) - 61*x(16) - 54
        if (present(g)) g([2, 15, 16], j) = [real(dp) :: 30*x(2), 11, -61]
        if (present(h)) h(2, 2, j) = 30
      case (16)
        f(j) = 5*x(1)**2 + 2*x(2) + 9*x(17)**4 - x(18) - 68
        if (present(g)) g([1, 2, 17, 18], j) = [real(dp) :: 10*x(1), 2, 36*x(17)**3, -1]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 17], [real(dp) :: 10, 108*x(17)**2])
      case (17)
        f(j) = x(1)**2 - x(2) + 19*x(19) - 20*x(20) + 19
        if (present(g)) g([1, 2, 19, 20], j) = [real(dp) :: 2*x(1), -1, 19, -20]
        if (present(h)) h(1, 1, j) = 2
      case default
        f(j) = 7*x(1)**2 + 5*x(2)**2 + x(19)**2 - 30*x(20)
        if (present(g)) g([1, 2, 19, 20], j) = [real(dp) :: 14*x(1), 10*x(2), 2*x(19), -30]
        if (present(h)) call set_diagonal(h(:, :, j), [1, 2, 19], [real(dp) :: 14, 10, 2])
      end select
    end do
  end subroutine wong2

end module lvtest_programmes
