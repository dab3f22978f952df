!> Residuals of curve fits on an equidistant grid: f_k = model(x, t_k) - y_k.
!>
!> The caller supplies the abscissae and the targets, so that one kernel serves every grid.
!> lvtest_curve_tables holds those of the report.
module lvtest_curves
  use lvtest_base, only: dp, add_outer
  use lvtest_grids, only: grid_t, margin, grid_exp, grid_wave
  implicit none(type, external)
  private
  public :: pbc3, davidon2, oet5, oet6, exp_ratio, pbc1, pbc1_hessian, evd61, evd61_terms, evd61_gradient

contains

  !> PBC3 (report 2.7): (x3/x2) exp(-x1 t) sin(x2 t) - y.
  pure subroutine pbc3(legacy_rounding, grid, t, y, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(3)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(3, first:last), h(3, 3, first:last)

    integer :: k
    real(dp) :: e, r, scale, sine, cosine, slope  ! the model is x3 scale sine, and d/dx2 of it is x3 scale slope
    real(dp), dimension(first - margin:last + margin) :: c, s

    r = 1/x(2)
    if (.not. legacy_rounding) then
      call grid_wave(-x(1), x(2), 0.0_dp, grid, first, last, c, s)
      f = x(3)*r*s(first:last) - y
      if (.not. present(g)) return
    end if
    do k = first, last
      if (legacy_rounding) then
        e = exp(-x(1)*t(k))
        sine = sin(x(2)*t(k))
        f(k) = x(3)/x(2)*e*sine - y(k)  ! order as in the original
        if (.not. present(g)) cycle
        scale = e/x(2)
        cosine = cos(x(2)*t(k))
        slope = t(k)*cosine - sine/x(2)
      else  ! c and s include the factor exp(-x1 t)
        scale = r
        sine = s(k)
        cosine = c(k)
        slope = t(k)*cosine - r*sine
      end if
      g(:, k) = [-x(3)*t(k)*scale*sine, x(3)*scale*slope, scale*sine]
      if (.not. present(h)) cycle
      ! -t g(:, k), with the first entry ordered as in the original
      h(1, :, k) = [x(3)*scale*sine*t(k)**2, -t(k)*g(2, k), -t(k)*g(3, k)]
      ! Multiplied out, as in the original.
      h(2, 2, k) = -x(3)*scale*(t(k)**2*sine + 2*t(k)*cosine/x(2) - 2*sine/x(2)**2)
      h(2, 3, k) = scale*slope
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
      h(3, 3, k) = -2  ! each entry is t times another, which rounds as in the original
      h(2, 3, k) = -2*t(k)
      h(2, 2, k) = h(2, 3, k)*t(k)
      h(1, 3, k) = h(2, 2, k)
      h(1, 2, k) = h(1, 3, k)*t(k)
      h(1, 1, k) = h(1, 2, k)*t(k)
    end do
  end subroutine oet5

  !> OET6 (report 2.12): x1 exp(x3 t) + x2 exp(x4 t) - y.
  pure subroutine oet6(legacy_rounding, grid, t, y, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(4)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    integer :: k
    real(dp), dimension(first - margin:last + margin) :: e3, e4

    if (legacy_rounding) then
      e3(first:last) = exp(x(3)*t)
      e4(first:last) = exp(x(4)*t)
    else
      call grid_exp(x(3), grid, first, last, e3)
      call grid_exp(x(4), grid, first, last, e4)
    end if
    f = x(1)*e3(first:last) + x(2)*e4(first:last) - y
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = [e3(k), e4(k), x(1)*t(k)*e3(k), x(2)*t(k)*e4(k)]
      if (.not. present(h)) cycle
      h(1:3:2, 3, k) = [t(k)*e3(k), x(1)*e3(k)*t(k)**2]  ! not t*g: order as in the original
      h(2:4:2, 4, k) = [t(k)*e4(k), x(2)*e4(k)*t(k)**2]
    end do
  end subroutine oet6

  !> EXP (report 2.14): (x1 + x2 t)/(1 + x3 t + x4 t^2 + x5 t^3) - y.
  pure subroutine exp_ratio(t, y, x, first, last, f, g, h)
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(5)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(5, first:last), h(5, 5, first:last)

    integer :: k
    real(dp) :: p, r, w

    do k = first, last
      p = x(1) + x(2)*t(k)
      r = 1/(1 + t(k)*(x(3) + t(k)*(x(4) + t(k)*x(5))))
      f(k) = p*r - y(k)
      w = -p*r*r*t(k)  ! r*r here and r*t*r below: order as in the original
      if (present(g)) g(:, k) = [r, r*t(k), w, w*t(k), w*t(k)*t(k)]
    end do
    if (.not. present(h)) return
    do k = first, last
      p = x(1) + x(2)*t(k)
      r = g(1, k)
      w = r*t(k)*r
      call rational_hessian(2, t(k), -w, 2*p*t(k)*r*w, h(:, :, k))
    end do
  end subroutine exp_ratio

  !> PBC1 (report 2.15): (x1 + x2 t + x3 t^2)/(1 + x4 t + x5 t^2) - y.
  pure subroutine pbc1(t, y, x, first, last, f, g, h)
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(5)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(5, first:last), h(5, 5, first:last)

    integer :: k
    real(dp) :: p, q, r, w

    do k = first, last
      call pbc1_fraction(t(k), x, p, q)
      f(k) = p/q - y(k)
      if (.not. present(g)) cycle
      r = 1/q
      w = -p*r**2*t(k)  ! order as in the original
      g(:, k) = [r, r*t(k), r*t(k)*t(k), w, w*t(k)]
    end do
    if (.not. present(h)) return
    do k = first, last
      call pbc1_hessian(t(k), x, h(:, :, k))
    end do
  end subroutine pbc1

  !> The numerator and the denominator of PBC1's model.
  pure subroutine pbc1_fraction(t, x, p, q)
    real(dp), intent(in) :: t, x(5)
    real(dp), intent(out) :: p, q
    p = x(1) + t*(x(2) + t*x(3))
    q = 1 + t*(x(4) + t*x(5))
  end subroutine pbc1_fraction

  pure subroutine pbc1_hessian(t, x, h)
    real(dp), intent(in) :: t, x(5)
    real(dp), intent(inout) :: h(5, 5)

    real(dp) :: p, q, r

    call pbc1_fraction(t, x, p, q)
    r = 1/q
    call rational_hessian(3, t, -r**2*t, 2*t**2*r*p*r**2, h)  ! r^3 is split as in the original
  end subroutine pbc1_hessian

  !> The Hessian of p/q, where the first `top` variables are the coefficients of p, from t^0, and the others those of q,
  !> from t^1. Its two nonzero blocks start from mixed = -t/q^2 and lower = 2 p t^2/q^3. Each further row or column
  !> is t times the one before, which rounds as in the original.
  pure subroutine rational_hessian(top, t, mixed, lower, h)
    integer, value :: top
    real(dp), value :: t, mixed, lower
    real(dp), intent(inout) :: h(5, 5)

    integer :: i, j
    real(dp) :: term

    !GCC$ unroll 3
    do j = top + 1, 5
      term = mixed
      !GCC$ unroll 5
      do i = 1, j
        if (i == top + 1) term = lower
        h(i, j) = term
        term = term*t
      end do
      mixed = mixed*t
      lower = lower*t
    end do
  end subroutine rational_hessian

  !> EVD61 (report 2.16): x1 exp(-x2 t) cos(x3 t + x4) + x5 exp(-x6 t) - y.
  pure subroutine evd61(legacy_rounding, grid, t, y, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(6)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    integer :: k
    real(dp), dimension(first - margin:last + margin) :: c, s, e

    call evd61_terms(legacy_rounding, present(g), grid, t, y, x, first, last, f, c, s, e)
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = evd61_gradient(t(k), x, c(k), s(k), e(k))
      if (.not. present(h)) cycle
      h(1, 2:4, k) = [-t(k)*c(k), -t(k)*s(k), -s(k)]
      h(2, 2:4, k) = -t(k)*g(2:4, k)
      h(3, 3:4, k) = [t(k)*g(2, k), g(2, k)]
      h(4, 4, k) = -x(1)*c(k)
      h(5:6, 6, k) = [-t(k)*e(k), t(k)*e(k)*x(5)*t(k)]  ! order as in the original
    end do
  end subroutine evd61

  !> The residuals of EVD61 and, if `derivatives`, the factors of their derivatives: c and s, the cosine and sine of
  !> x3 t + x4 times exp(-x2 t), and e = exp(-x6 t).
  pure subroutine evd61_terms(legacy_rounding, derivatives, grid, t, y, x, first, last, f, c, s, e)
    logical, value :: legacy_rounding, derivatives
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(6)
    real(dp), intent(out) :: f(first:last)
    real(dp), dimension(first - margin:last + margin), intent(out) :: c, s, e

    integer :: k
    real(dp) :: damping, angle, cosine

    if (.not. legacy_rounding) then
      call grid_wave(-x(2), x(3), x(4), grid, first, last, c, s)
      call grid_exp(-x(6), grid, first, last, e)
      f = x(1)*c(first:last) + x(5)*e(first:last) - y
      return
    end if
    do k = first, last
      damping = exp(-x(2)*t(k))
      e(k) = exp(-x(6)*t(k))
      angle = x(3)*t(k) + x(4)
      if (derivatives) then  ! the compiler merges the cosine and the sine into one call
        cosine = cos(angle)
        s(k) = damping*sin(angle)
        c(k) = damping*cosine
      else
        cosine = cos(angle)
      end if
      f(k) = x(1)*damping*cosine + x(5)*e(k) - y(k)  ! not x1*c(k): order as in the original
    end do
  end subroutine evd61_terms

  pure function evd61_gradient(t, x, c, s, e) result(g)
    real(dp), intent(in) :: t, x(6), c, s, e
    real(dp) :: g(6)
    g = [c, -x(1)*c*t, -x(1)*s*t, -x(1)*s, e, -x(5)*e*t]
  end function evd61_gradient

end module lvtest_curves
