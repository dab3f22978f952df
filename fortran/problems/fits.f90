!> Residuals of fits to tabulated data.
module lvtest_fits
  use, intrinsic :: iso_fortran_env, only: real128
  use lvtest_base, only: dp, is_zero
  use lvtest_elementary, only: exp_each, power_each
  use lvtest_grids, only: grid_t, margin, grid_exp
  implicit none(type, external)
  private
  public :: bard, kowalik_osborne, gamma_fit, watson, osborne2, fill_watson

  ! Watson's t_k^j, its transpose, and its derivative. k is padded to 34, to fill whole groups of `lanes` points.
  integer, parameter :: lanes = 8
  real(dp) :: t_power(0:38, 3:34), t_power_by_k(3:34, 0:19), t_slope(0:19, 3:34)

contains

  !> Bard (report 2.8): y_k - x1 - u_k/(v_k x2 + w_k x3).
  pure subroutine bard(x, first, last, f, g, h)
    real(dp), intent(in) :: x(3)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(3, first:last), h(3, 3, first:last)

    integer :: k
    real(dp), parameter :: u(15) = [(k, k=1, 15)], v(15) = 16 - u, w(15) = min(u, v)
    real(dp), parameter :: y(15) = [14, 18, 22, 25, 29, 32, 35, 39, 37, 58, 73, 96, 134, 210, 439]/100.0_dp
    real(dp) :: d(15), rate(15), curvature

    do k = first, last
      d(k) = v(k)*x(2) + w(k)*x(3)
      f(k) = y(k) - x(1) - u(k)/d(k)
    end do
    if (.not. present(g)) return
    rate(first:last) = u(first:last)/d(first:last)**2  ! powers of d, here and in h, as in the original
    do k = first, last
      g(:, k) = [-1.0_dp, rate(k)*v(k), rate(k)*w(k)]
      if (.not. present(h)) cycle
      curvature = -2*u(k)/d(k)**3
      h(2, 2, k) = curvature*v(k)**2
      h(2:, 3, k) = curvature*[v(k)*w(k), w(k)**2]
    end do
  end subroutine bard

  !> Kowalik-Osborne (report 2.9): y_k - x1 (u_k^2 + x2 u_k)/(u_k^2 + x3 u_k + x4).
  pure subroutine kowalik_osborne(x, first, last, f, g, h)
    real(dp), intent(in) :: x(4)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    real(dp), parameter :: y(11) = [1957, 1947, 1735, 1600, 844, 627, 456, 342, 323, 235, 246]/1e4_dp
    real(dp), parameter :: u(11) = [40000, 20000, 10000, 5000, 2500, 1670, 1250, 1000, 833, 714, 625]/1e4_dp
    integer :: k
    real(dp) :: numerator(11), d(11), r

    do k = first, last
      numerator(k) = x(1)*u(k)*(u(k) + x(2))
      d(k) = u(k)*(u(k) + x(3)) + x(4)
      f(k) = y(k) - numerator(k)/d(k)
    end do
    if (.not. present(g)) return
    do k = first, last
      g(1, k) = -u(k)*(u(k) + x(2))/d(k)
      g(2, k) = -x(1)*u(k)/d(k)
      g(4, k) = numerator(k)/d(k)**2
      g(3, k) = g(4, k)*u(k)
    end do
    if (.not. present(h)) return
    do k = first, last
      r = 1/d(k)**2  ! g divides by d^2 and h multiplies by r, as in the original
      h(1, 2, k) = -u(k)/d(k)
      h(1, 4, k) = u(k)*(u(k) + x(2))*r
      h(2, 4, k) = x(1)*u(k)*r
      h(4, 4, k) = -2*numerator(k)*r/d(k)
      h(3, 4, k) = h(4, 4, k)*u(k)
      h(:3, 3, k) = h(:3, 4, k)*u(k)
    end do
  end subroutine kowalik_osborne

  !> GAMMA (report 2.13): x1 |b|^(t + 1/2)/(Gamma(t + 1) exp t) - 1, with b = t + x2 + 1/(x3 t + x4).
  !> The divisor overflows for large t, so its root is moved inside the power.
  pure subroutine gamma_fit(legacy_rounding, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(4)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    real(dp), parameter :: t(61) = [ &
      1000, 1010, 1020, 1030, 1050, 1075, 1100, 1125, 1150, 1200, 1250, 1300, 1350, 1400, 1500, 1600, 1700, 1800, &
      1900, 2000, 2100, 2200, 2300, 2500, 2750, 3000, 3250, 3500, 4000, 4500, 5000, 5500, 6000, 6500, 7000, 7500, &
      8000, 8500, 9000, 10000, 11000, 12000, 13000, 15000, 17500, 20000, 22500, 25000, 30000, 35000, 40000, 50000, &
      60000, 70000, 80000, 100000, 150000, 200000, 300000, 500000, 100000000]/1000.0_dp
    ! The power magnifies a rounding error in c up to 1e5 times, so the compiler computes it in quadruple precision.
    real(real128), parameter :: tq(61) = real(t, real128)
    real(dp), parameter :: c(61) = real(exp((log_gamma(tq + 1) + tq)/(tq + 0.5_real128))/(tq + 1), dp)
    ! c is rounded before this product, as in the original
    real(dp), parameter :: root(61) = (t + 1)*c, p(61) = t + 0.5_dp
    integer :: k
    real(dp) :: q(61), b(61), power(61), rate, curvature

    do k = first, last
      q(k) = x(3)*t(k) + x(4)
      b(k) = t(k) + x(2) + 1/q(k)
      f(k) = abs(b(k)/root(k))
    end do
    call power_each(.not. legacy_rounding, last - first + 1, f, p(first:last), power(first:last))
    f = x(1)*power(first:last) - 1
    if (.not. present(g)) return
    do k = first, last
      if (.not. is_zero(b(k))) cycle
      b(k) = 1e-30_dp
      power(k) = (b(k)/root(k))**p(k)
    end do
    do k = first, last
      g(1, k) = power(k)
      g(2, k) = x(1)*power(k)*p(k)/b(k)
      g(4, k) = -g(2, k)/q(k)**2
      g(3, k) = g(4, k)*t(k)
    end do
    if (.not. present(h)) return
    do k = first, last
      rate = power(k)*p(k)/b(k)
      curvature = x(1)*rate/b(k)
      h(:2, 2, k) = [rate, curvature*(t(k) - 0.5_dp)]
      h(:2, 4, k) = -h(:2, 2, k)/q(k)**2
      ! Over the common divisor q^4, as in the original.
      h(4, 4, k) = curvature*(t(k) + 1.5_dp + 2*(t(k) + x(2))*q(k))/q(k)**4
      h(3, 4, k) = h(4, 4, k)*t(k)
      h(:3, 3, k) = h(:3, 4, k)*t(k)
    end do
  end subroutine gamma_fit

  !> The powers come by repeated squaring, as in the original. The compiler would round each only once.
  subroutine fill_watson()
    integer :: j, k, square

    t_power(0, :) = 1
    t_power(1, :) = [(k/29.0_dp, k=1, size(t_power, 2))]
    square = 1
    do j = 2, ubound(t_power, 1)
      if (j > 2*square) square = 2*square
      t_power(j, :) = t_power(j - square, :)*t_power(square, :)
    end do
    t_power_by_k = transpose(t_power(:19, :))
    t_slope(0, :) = 0
    do j = 1, ubound(t_slope, 1)
      t_slope(j, :) = j*t_power(j - 1, :)
    end do
  end subroutine fill_watson

  !> Watson (report 2.24), for n <= 20. With p(t) = sum_j x_j t^(j-1): f_1 = x1, f_2 = x2 - x1^2 - 1, and
  !> f_k = p'(t) - p(t)^2 - 1 at t = (k - 2)/29.
  pure subroutine watson(n, x, first, last, f, g, h)
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: j, k
    real(dp) :: p(3:34), dp_dt(3:34), a(lanes), b(lanes)

    if (first == 1) then
      f(1) = x(1)
      if (present(g)) g(1, 1) = 1
    end if
    if (first <= 2 .and. last >= 2) then
      f(2) = x(2) - x(1)**2 - 1
      if (present(g)) g(:2, 2) = [-2*x(1), 1.0_dp]
      if (present(h)) h(1, 1, 2) = -2
    end if
    if (last < 3) return
    if (first == last) then
      p(last) = x(1)  ! sums of powers, and not Horner's rule, as in the original
      dp_dt(last) = 0
      do j = 1, n - 1
        p(last) = p(last) + x(j + 1)*t_power(j, last)
        dp_dt(last) = dp_dt(last) + j*x(j + 1)*t_power(j - 1, last)
      end do
    else  ! the same sums, for `lanes` points t at once
      do k = 3 + max(first - 3, 0)/lanes*lanes, last, lanes
        a = x(1)
        b = 0
        !GCC$ unroll 1
        do j = 1, n - 1
          a = a + x(j + 1)*t_power_by_k(k:k + lanes - 1, j)
          b = b + j*x(j + 1)*t_power_by_k(k:k + lanes - 1, j - 1)
        end do
        p(k:k + lanes - 1) = a
        dp_dt(k:k + lanes - 1) = b
      end do
    end if
    k = max(first, 3)
    f(k:) = dp_dt(k:last) - p(k:last)**2 - 1
    if (.not. present(g)) return
    do k = max(first, 3), last
      g(:, k) = t_slope(:n - 1, k) - 2*p(k)*t_power(:n - 1, k)
      if (.not. present(h)) cycle
      do j = 1, n
        h(:j, j, k) = -2*t_power(j - 1:2*j - 2, k)  ! one power of t, and not a product of two, as in the original
      end do
    end do
  end subroutine watson

  !> Osborne 2 (report 2.25): y_k - x1 exp(-x5 t) - sum_(i=2..4) x_i exp(-x_(i+4) (t - x_(i+7))^2).
  pure subroutine osborne2(legacy_rounding, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(11)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(11, first:last), h(11, 11, first:last)

    integer :: i, k
    real(dp), parameter :: t(65) = [(0.1_dp*k, k=0, 64)]
    real(dp), parameter :: y(65) = [ &
      1366, 1191, 1112, 1013, 991, 885, 831, 847, 786, 725, 746, 679, 608, 655, 616, 606, 602, 626, 651, 724, 649, &
      649, 694, 644, 624, 661, 612, 558, 553, 495, 500, 423, 395, 375, 372, 391, 396, 405, 428, 429, 523, 562, 607, &
      653, 672, 708, 633, 668, 645, 632, 591, 559, 597, 625, 739, 710, 729, 720, 636, 581, 428, 292, 162, 98, &
      54]/1000.0_dp
    real(dp) :: e(1 - margin:65 + margin), a(65), d, twice

    if (legacy_rounding) then
      e(first:last) = exp(-x(5)*t(first:last))
    else
      call grid_exp(-x(5), grid_t(0.0_dp, 0.1_dp, 65), first, last, e(first - margin:last + margin))
    end if
    f = y(first:last) - x(1)*e(first:last)
    if (present(g)) then
      g(1, :) = -e(first:last)
      g(5, :) = x(1)*e(first:last)*t(first:last)
    end if
    if (present(h)) then
      h(1, 5, :) = e(first:last)*t(first:last)
      h(5, 5, :) = -x(1)*e(first:last)*t(first:last)**2
    end if
    do i = 2, 4
      associate (height => x(i), width => x(i + 4), centre => x(i + 7))
        a(first:last) = -width*(t(first:last) - centre)**2
        call exp_each(.not. legacy_rounding, last - first + 1, a(first:last), e(first:last))
        f = f - height*e(first:last)
        if (.not. present(g)) cycle
        do k = first, last
          d = t(k) - centre
          twice = 2*height*e(k)
          g(i, k) = -e(k)
          g(i + 4, k) = height*e(k)*d**2
          g(i + 7, k) = -twice*width*d
          if (.not. present(h)) cycle
          h(i, i + 4, k) = e(k)*d**2
          h(i, i + 7, k) = -2*e(k)*width*d
          h(i + 4, i + 4, k) = -height*h(i, i + 4, k)*d**2
          h(i + 4, i + 7, k) = twice*width*d**3 - twice*d  ! this and the next are multiplied out, as in the original
          h(i + 7, i + 7, k) = twice*width - 4*height*e(k)*(width*d)**2
        end do
      end associate
    end do
  end subroutine osborne2

end module lvtest_fits
