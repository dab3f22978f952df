!> Examples 1 to 10 of Zhou and Yang (2020): residuals on an equidistant grid of any number of points.
!>
!> The targets are computed for one run first..last at a time, so that no array is as long as the grid.
!> Most models are the report's.
module lvtest_assf_grids
  use lvtest_base, only: dp, max_run, negate, add_outer
  use lvtest_curves, only: pbc3, davidon2, oet5, oet6, exp_ratio, pbc1, evd61
  use lvtest_grids, only: grid_t, margin, abscissa, grid_exp, grid_wave
  implicit none(type, external)
  private
  public :: grid_pieces

contains

  pure subroutine grid_pieces(number, points, n, x, first, last, f, g, h)
    integer, intent(in) :: number, points, n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: k
    type(grid_t) :: grid
    real(dp) :: t(first:last), y(first:last)
    real(dp), dimension(first - margin:last + margin) :: e, c, s

    select case (number)
    case (1)
      call lay_grid(grid, t, left=0.0_dp, right=1.0_dp)
      call grid_wave(0.0_dp, 1.0_dp, 0.0_dp, grid, first, last, c, s)
      f = s(first:last) - ((x(3)*t + x(2))*t + x(1))
      do k = first, merge(last, 0, present(g))
        g(:, k) = -[1.0_dp, t(k), t(k)**2]
      end do
    case (2)
      call lay_grid(grid, t, left=0.0_dp, right=1.0_dp)
      f = (2*t**2 - 1)*x(1) + t*(1 - t)*(1 - x(1))
      if (present(g)) g(1, :) = (2*t**2 - 1) - t*(1 - t)
    case (3)
      call lay_grid(grid, t, left=0.25_dp, right=1.0_dp)
      y = sqrt(t)
      call oet5(t, y, x, first, last, f, g, h)
      call negate(n, last - first + 1, f, g, h)
    case (4)
      call lay_grid(grid, t, left=0.0_dp, right=4.0_dp)
      call grid_exp(1.0_dp, grid, first, last, e)
      call grid_wave(0.0_dp, 1.0_dp, 0.0_dp, grid, first, last, c, s)
      call davidon2(t, e(first:), s(first:), c(first:), x, first, last, f, g, h)
    case (5)
      call lay_grid(grid, t, left=-1.0_dp, right=1.0_dp)
      call arctangent_ratio(grid, first, last, t, y)
      y = sqrt((8*t - 1)**2 + 1)*y
      call pbc1(t, y, x, first, last, f, g, h)
    case (6)
      call lay_grid(grid, t, left=0.0_dp, right=10.0_dp)
      y = 0
      call add_response(grid, first, last, y)
      call damped_sine(grid, t, y, x, first, last, f, g, h)
    case (7)
      call lay_grid(grid, t, left=-1.0_dp, right=1.0_dp)
      call grid_exp(1.0_dp, grid, first, last, e)
      call exp_ratio(t, e(first:), x, first, last, f, g, h)
    case (8)
      call lay_grid(grid, t, left=-0.5_dp, right=0.5_dp)
      y = 1/(1 + t)
      call oet6(.false., grid, t, y, x, first, last, f, g, h)
    case (9)
      call lay_grid(grid, t, left=0.0_dp, right=10.0_dp)
      call example9(grid, t, x, first, last, f, g, h)
    case default
      call lay_grid(grid, t, left=0.0_dp, right=10.0_dp)
      call example10(grid, t, x, first, last, f, g, h)
    end select

  contains

    !> The grid on [left, right], and its points first..last.
    pure subroutine lay_grid(grid, t, left, right)
      type(grid_t), intent(out) :: grid
      real(dp), intent(out) :: t(first:last)
      real(dp), intent(in) :: left, right

      integer :: k
      real(dp), parameter :: offsets(max_run) = [(k, k=0, max_run - 1)]  ! cheaper than converting each k

      grid = grid_t(left, (right - left)/(points - 1), points)
      t = grid%t0 + (first - 1 + offsets(:last - first + 1))*grid%step
    end subroutine lay_grid

  end subroutine grid_pieces

  !> y := y + exp(a t) (cosine cos(b t) + sine sin(b t)).
  pure subroutine add_wave(a, b, cosine, sine, grid, first, last, y)
    real(dp), intent(in) :: a, b, cosine, sine
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(inout) :: y(first:last)

    real(dp), dimension(first - margin:last + margin) :: c, s

    call grid_wave(a, b, 0.0_dp, grid, first, last, c, s)
    y = y + (cosine*c(first:last) + sine*s(first:last))
  end subroutine add_wave

  !> y := y + the target of PBC3.
  pure subroutine add_response(grid, first, last, y)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(inout) :: y(first:last)

    real(dp) :: e(first - margin:last + margin)

    call grid_exp(-1.0_dp, grid, first, last, e)
    y = y + (3/20.0_dp*e(first:last) + 1/52.0_dp*e(first:last)**5)
    call add_wave(-2.0_dp, 2.0_dp, -11/65.0_dp, -3/65.0_dp, grid, first, last, y)
  end subroutine add_response

  !> y = atan(u)/u at u = 8 t, and 1 at 0. On a fine grid, atan is continued from every 64th point by its addition
  !> theorem, except near 0, where that would cancel.
  pure subroutine arctangent_ratio(grid, first, last, t, y)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last)
    real(dp), intent(out) :: y(first:last)

    integer, parameter :: span = 64
    integer :: anchor, k
    real(dp) :: u0, a0, z

    do anchor = first - mod(first - 1, span), last, span
      u0 = 8*abscissa(grid, anchor)
      if (8*span*grid%step < 0.011_dp .and. abs(u0) > 0.05_dp) then
        a0 = atan(u0)
        do k = max(anchor, first), min(anchor + span - 1, last)
          z = (8*t(k) - u0)/(1 + 8*t(k)*u0)
          y(k) = (a0 + z*(1 - z**2*(1/3.0_dp - z**2*(1/5.0_dp - z**2*(1/7.0_dp)))))/(8*t(k))
        end do
      else
        do k = max(anchor, first), min(anchor + span - 1, last)
          y(k) = 1
          if (abs(t(k)) > 0) y(k) = atan(8*t(k))/(8*t(k))
        end do
      end if
    end do
  end subroutine arctangent_ratio

  !> PBC3, with its removable singularity at x2 = 0 removed: near it, sin(x2 t)/x2 is summed as a series.
  pure subroutine damped_sine(grid, t, y, x, first, last, f, g, h)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), y(first:last), x(3)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(3, first:last), h(3, 3, first:last)

    integer :: j, k
    real(dp) :: u(0:2), term  ! exp(-x1 t) sin(x2 t)/x2, and its first two derivatives in x2

    if (.not. abs(x(2)) < 0.01_dp) then
      call pbc3(.false., grid, t, y, x, first, last, f, g, h)
      return
    end if
    do k = first, last
      u = [t(k)*exp(-x(1)*t(k)), 0.0_dp, 0.0_dp]
      term = -u(0)*t(k)**2/6
      do j = 2, 12, 2  ! term is the coefficient of x2^j, times x2^(j-2)
        u = u + term*[x(2)**2, j*x(2), j*(j - 1.0_dp)]
        term = -term*(t(k)*x(2))**2/((j + 2)*(j + 3))
      end do
      f(k) = x(3)*u(0) - y(k)
      if (present(g)) g(:, k) = [-t(k)*x(3)*u(0), x(3)*u(1), u(0)]
      if (.not. present(h)) cycle
      h(1, :, k) = -t(k)*g(:, k)
      h(2, 2:, k) = [x(3)*u(2), u(1)]
    end do
  end subroutine damped_sine

  !> u^2 + v^2 + exp((1 - x6)^2 t + x5^2) - cos t, with u = x1 exp(-x2 t/2) cos(x3 t + x4) and
  !> v = x2 x3 exp(-x1 t/2) sin(x2 t).
  pure subroutine example9(grid, t, x, first, last, f, g, h)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), x(6)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    integer :: k
    real(dp), dimension(first - margin:last + margin) :: cu, su, cv, sv, e
    real(dp) :: u, v, w, du(4), dv(3), rate(2), lift

    lift = exp(x(5)**2)
    call grid_wave(-x(2)/2, x(3), x(4), grid, first, last, cu, su)
    call grid_wave(-x(1)/2, x(2), 0.0_dp, grid, first, last, cv, sv)
    call grid_exp((1 - x(6))**2, grid, first, last, e)
    f = (x(1)*cu(first:last))**2 + (x(2)*x(3)*sv(first:last))**2 + lift*e(first:last)
    call add_wave(0.0_dp, 1.0_dp, -1.0_dp, 0.0_dp, grid, first, last, f)
    do k = first, merge(last, 0, present(g))
      u = x(1)*cu(k)
      v = x(2)*x(3)*sv(k)
      w = lift*e(k)
      du = [cu(k), -t(k)*u/2, -t(k)*x(1)*su(k), -x(1)*su(k)]
      dv = [-t(k)*v/2, x(3)*(sv(k) + x(2)*t(k)*cv(k)), x(2)*sv(k)]
      rate = [2*x(5), -2*(1 - x(6))*t(k)]
      g(:, k) = [2*u*du + 2*v*[dv, 0.0_dp], w*rate]
      if (.not. present(h)) cycle
      h(1, 2:4, k) = 2*u*[-t(k)*cu(k)/2, -t(k)*su(k), -su(k)]
      h(2, 2:4, k) = -u*t(k)*du(2:)
      h(3, 3:4, k) = -2*u**2*t(k)*[t(k), 1.0_dp]
      h(4, 4, k) = -2*u**2
      h(1, :3, k) = h(1, :3, k) - v*t(k)*dv
      h(2, 2:3, k) = h(2, 2:3, k) + 2*v*[2*x(3)*t(k)*cv(k) - t(k)**2*v, sv(k) + x(2)*t(k)*cv(k)]
      h(5, 5, k) = 2*w
      h(6, 6, k) = 2*w*t(k)
      call add_outer(h(:, :, k), 2.0_dp, du)
      call add_outer(h(:, :, k), 2.0_dp, dv)
      call add_outer(h(5:, 5:, k), w, rate)
    end do
  end subroutine example9

  !> The sum of the residuals of Example 6 and EVD61.
  pure subroutine example10(grid, t, x, first, last, f, g, h)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(in) :: t(first:last), x(6)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    real(dp) :: e(first - margin:last + margin), y(first:last), f3(first:last), g3(3, first:last), h3(3, 3, first:last)

    call grid_exp(-1.0_dp, grid, first, last, e)
    y = e(first:last)*(1 - e(first:last))**2/2
    call add_wave(-1.5_dp, 7.0_dp, 0.0_dp, 1.5_dp, grid, first, last, y)
    call add_wave(-2.5_dp, 5.0_dp, 0.0_dp, 1.0_dp, grid, first, last, y)
    call evd61(.false., grid, t, y, x, first, last, f, g, h)
    y = 0
    call add_response(grid, first, last, y)
    if (present(g)) then
      h3 = 0
      call damped_sine(grid, t, y, x, first, last, f3, g3, h3)
      g(:3, :) = g(:3, :) + g3
      if (present(h)) h(:3, :3, :) = h(:3, :3, :) + h3
    else
      call damped_sine(grid, t, y, x, first, last, f3)
    end if
    f = f + f3
  end subroutine example10

end module lvtest_assf_grids
