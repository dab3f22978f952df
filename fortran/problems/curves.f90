!> Residuals of curve fits on an equidistant grid: f_k = model(x, t_k) - y_k.
!>
!> The caller supplies the abscissae and the targets, so that one kernel serves every grid.
!> lvtest_curve_tables holds those of the report.
module lvtest_curves
  use lvtest_base, only: dp, add_outer, add_cross
  use lvtest_grids, only: grid_t, margin, grid_exp, grid_wave
  implicit none(type, external)
  private
  public :: pbc3, davidon2, oet5, oet6, exp_ratio, pbc1, evd61

contains

  !> PBC3 (report 2.7): (x3/x2) exp(-x1 t) sin(x2 t) - y.
  pure subroutine pbc3(grid, t, y, x, first, last, f, g, h)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(3)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(3, first:last), h(3, 3, first:last)

    integer :: k
    real(dp) :: r, u, du
    real(dp), dimension(first - margin:last + margin) :: c, s

    call grid_wave(-x(1), x(2), 0.0_dp, grid, first, last, c, s)
    r = 1/x(2)
    f = (x(3)*r)*s(first:last) - y
    if (.not. present(g)) return
    do k = first, last
      u = r*s(k)  ! the model is x3 u
      du = r*(t(k)*c(k) - u)
      g(:, k) = [-t(k)*x(3)*u, x(3)*du, u]
      if (.not. present(h)) cycle
      h(1, :, k) = -t(k)*g(:, k)
      h(2, 2:, k) = [-x(3)*(t(k)**2*u + 2*r*du), du]
    end do
  end subroutine pbc3

  !> Davidon 2 (report 2.10): (x1 + x2 t - exp t)^2 + (x3 + x4 sin t - cos t)^2.
  pure subroutine davidon2(t, exp_t, sin_t, cos_t, x, first, last, f, g, h)
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), exp_t(first:last), sin_t(first:last), cos_t(first:last), x(4)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    integer :: k
    real(dp) :: a, b

    do k = first, last
      a = x(1) + x(2)*t(k) - exp_t(k)
      b = x(3) + x(4)*sin_t(k) - cos_t(k)
      f(k) = a**2 + b**2
      if (present(g)) g(:, k) = [2*a, 2*a*t(k), 2*b, 2*b*sin_t(k)]
    end do
    if (.not. present(h)) return
    do k = first, last
      call add_outer(h(:2, :2, k), 2.0_dp, [1.0_dp, t(k)])
      call add_outer(h(3:, 3:, k), 2.0_dp, [1.0_dp, sin_t(k)])
    end do
  end subroutine davidon2

  !> OET5 (report 2.11): x4 - (x1 t^2 + x2 t + x3)^2 - y.
  pure subroutine oet5(t, y, x, first, last, f, g, h)
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(4)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    integer :: k
    real(dp) :: p

    do k = first, last
      p = (x(1)*t(k) + x(2))*t(k) + x(3)
      f(k) = x(4) - p**2 - y(k)
      if (present(g)) g(:, k) = [-2*p*t(k)**2, -2*p*t(k), -2*p, 1.0_dp]
    end do
    if (.not. present(h)) return
    do k = first, last
      call add_outer(h(:, :, k), -2.0_dp, [t(k)**2, t(k), 1.0_dp])
    end do
  end subroutine oet5

  !> OET6 (report 2.12): x1 exp(x3 t) + x2 exp(x4 t) - y.
  pure subroutine oet6(grid, t, y, x, first, last, f, g, h)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(4)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    integer :: k
    real(dp), dimension(first - margin:last + margin) :: e3, e4

    call grid_exp(x(3), grid, first, last, e3)
    call grid_exp(x(4), grid, first, last, e4)
    f = x(1)*e3(first:last) + x(2)*e4(first:last) - y
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = [e3(k), e4(k), x(1)*t(k)*e3(k), x(2)*t(k)*e4(k)]
      if (.not. present(h)) cycle
      h(1:3:2, 3, k) = t(k)*g(1:3:2, k)
      h(2:4:2, 4, k) = t(k)*g(2:4:2, k)
    end do
  end subroutine oet6

  !> EXP (report 2.14): (x1 + x2 t)/(1 + x3 t + x4 t^2 + x5 t^3) - y.
  pure subroutine exp_ratio(t, y, x, first, last, f, g, h)
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(5)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(5, first:last), h(5, 5, first:last)

    integer :: k
    real(dp) :: q, ratio

    do k = first, last
      q = 1 + t(k)*(x(3) + t(k)*(x(4) + t(k)*x(5)))
      ratio = (x(1) + x(2)*t(k))/q
      f(k) = ratio - y(k)
      if (present(g)) call rational(2, t(k), ratio, q, first, last, k, g, h)
    end do
  end subroutine exp_ratio

  !> PBC1 (report 2.15): (x1 + x2 t + x3 t^2)/(1 + x4 t + x5 t^2) - y.
  pure subroutine pbc1(t, y, x, first, last, f, g, h)
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(5)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(5, first:last), h(5, 5, first:last)

    integer :: k
    real(dp) :: q, ratio

    do k = first, last
      q = 1 + t(k)*(x(4) + t(k)*x(5))
      ratio = (x(1) + t(k)*(x(2) + t(k)*x(3)))/q
      f(k) = ratio - y(k)
      if (present(g)) call rational(3, t(k), ratio, q, first, last, k, g, h)
    end do
  end subroutine pbc1

  !> Derivatives k of ratio = p/q, where the first `top` variables are the coefficients of p, from t^0,
  !> and the others those of q, from t^1.
  pure subroutine rational(top, t, ratio, q, first, last, k, g, h)
    integer, value :: top, first, last, k
    real(dp), value :: t, ratio, q
    real(dp), intent(inout) :: g(5, first:last)
    real(dp), intent(inout), optional :: h(5, 5, first:last)

    real(dp) :: power(0:3), dq(5)

    power = [1.0_dp, t, t**2, t**3]*(1/q)
    g(:top, k) = power(:top - 1)
    g(top + 1:, k) = -ratio*power(1:5 - top)
    if (.not. present(h)) return
    dq(:top) = 0
    dq(top + 1:) = power(1:5 - top)
    call add_cross(h(:, :, k), -1.0_dp, g(:, k), dq)
  end subroutine rational

  !> EVD61 (report 2.16, and the residuals of 3.15): x1 exp(-x2 t) cos(x3 t + x4) + x5 exp(-x6 t) - y.
  pure subroutine evd61(grid, t, y, x, first, last, f, g, h)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(6)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    integer :: k
    real(dp), dimension(first - margin:last + margin) :: c, s, e

    call grid_wave(-x(2), x(3), x(4), grid, first, last, c, s)
    call grid_exp(-x(6), grid, first, last, e)
    f = x(1)*c(first:last) + x(5)*e(first:last) - y
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = [c(k), -t(k)*x(1)*c(k), -t(k)*x(1)*s(k), -x(1)*s(k), e(k), -t(k)*x(5)*e(k)]
      if (.not. present(h)) cycle
      h(1, 2:4, k) = [-t(k)*c(k), -t(k)*s(k), -s(k)]
      h(2, 2:4, k) = -t(k)*g(2:4, k)
      h(3, 3:4, k) = [t(k)*g(2, k), g(2, k)]
      h(4, 4, k) = -x(1)*c(k)
      h(5:6, 6, k) = -t(k)*g(5:6, k)
    end do
  end subroutine evd61

end module lvtest_curves
