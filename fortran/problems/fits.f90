!> Residuals of fits to tabulated data.
module lvtest_fits
  use, intrinsic :: iso_fortran_env, only: real128
  use lvtest_base, only: dp, is_zero, add_outer, add_cross
  use lvtest_elementary, only: exp_each, power_each
  use lvtest_grids, only: grid_t, margin, grid_exp
  implicit none(type, external)
  private
  public :: bard, kowalik_osborne, gamma_fit, watson, osborne2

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
    real(dp) :: d(15), ratio(15)

    do k = first, last
      d(k) = v(k)*x(2) + w(k)*x(3)
      ratio(k) = u(k)/d(k)
      f(k) = y(k) - x(1) - ratio(k)
    end do
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = [-1.0_dp, ratio(k)/d(k)*v(k), ratio(k)/d(k)*w(k)]
      if (present(h)) call add_outer(h(2:, 2:, k), -2*ratio(k)/d(k)**2, [v(k), w(k)])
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
    real(dp) :: r(11), ratio(11)

    do k = first, last
      r(k) = 1/(u(k)*(u(k) + x(3)) + x(4))
      ratio(k) = u(k)*(u(k) + x(2))*r(k)
      f(k) = y(k) - x(1)*ratio(k)
    end do
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = [-ratio(k), -x(1)*u(k)*r(k), x(1)*ratio(k)*r(k)*u(k), x(1)*ratio(k)*r(k)]
      if (.not. present(h)) cycle
      h(1, 2, k) = -u(k)*r(k)
      call add_cross(h(:, :, k), -r(k), g(:, k), [0.0_dp, 0.0_dp, u(k), 1.0_dp])
    end do
  end subroutine kowalik_osborne

  !> GAMMA (report 2.13): x1 |b|^(t + 1/2)/(Gamma(t + 1) exp t) - 1, with b = t + x2 + 1/(x3 t + x4).
  !> The divisor overflows for large t, so its root is moved inside the power.
  pure subroutine gamma_fit(x, first, last, f, g, h)
    real(dp), intent(in) :: x(4)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(4, first:last), h(4, 4, first:last)

    real(dp), parameter :: t(61) = [ &
      1000, 1010, 1020, 1030, 1050, 1075, 1100, 1125, 1150, 1200, 1250, 1300, 1350, 1400, 1500, 1600, 1700, 1800, &
      1900, 2000, 2100, 2200, 2300, 2500, 2750, 3000, 3250, 3500, 4000, 4500, 5000, 5500, 6000, 6500, 7000, 7500, &
      8000, 8500, 9000, 10000, 11000, 12000, 13000, 15000, 17500, 20000, 22500, 25000, 30000, 35000, 40000, 50000, &
      60000, 70000, 80000, 100000, 150000, 200000, 300000, 500000, 100000000]/1000.0_dp
    ! The power magnifies a rounding error in c up to 1e5 times, so the compiler works it out in quadruple precision.
    real(real128), parameter :: tq(61) = real(t, real128)
    real(dp), parameter :: c(61) = real(exp((log_gamma(tq + 1) + tq)/(tq + 0.5_real128))/(tq + 1), dp)
    real(dp), parameter :: root(61) = (t + 1)*c, p(61) = t + 0.5_dp
    integer :: k
    real(dp) :: r(first:last), b(first:last), powers(first:last), power, rate, db(3)

    r = 1/(x(3)*t(first:last) + x(4))
    b = t(first:last) + x(2) + r
    f = abs(b/root(first:last))
    call power_each(.true., last - first + 1, f, p(first:last), powers)
    f = x(1)*powers - 1
    if (.not. present(g)) return
    do k = first, last
      power = powers(k)
      if (is_zero(b(k))) then
        b(k) = 1e-30_dp
        power = (b(k)/root(k))**p(k)
      end if
      rate = power*p(k)/b(k)
      db = [1.0_dp, -t(k)*r(k)**2, -r(k)**2]
      g(1, k) = power
      g(2:, k) = x(1)*rate*db
      if (.not. present(h)) cycle
      h(1, 2:, k) = rate*db
      call add_outer(h(2:, 2:, k), x(1)*rate*(p(k) - 1)/b(k), db)
      call add_outer(h(3:, 3:, k), 2*x(1)*rate*r(k)**3, [t(k), 1.0_dp])
    end do
  end subroutine gamma_fit

  !> Watson (report 2.24), for n <= 20. With p(t) = sum_j x_j t^(j-1): f_1 = x1, f_2 = x2 - x1^2 - 1, and
  !> f_k = p'(t) - p(t)^2 - 1 at t = (k - 2)/29.
  pure subroutine watson(n, x, first, last, f, g, h)
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: j, k
    integer, parameter :: lanes = 8
    real(dp), parameter :: t(3:31 + lanes) = [(k/29.0_dp, k=1, 29 + lanes)]
    real(dp), parameter :: power(20, 3:31) = reshape([((t(k)**(j - 1), j=1, 20), k=3, 31)], [20, 29])
    real(dp), parameter :: slope(20, 3:31) = reshape([(((j - 1)*t(k)**(j - 2), j=1, 20), k=3, 31)], [20, 29])
    real(dp) :: p(3:31 + lanes), dp_dt(3:31 + lanes), a(lanes), b(lanes)

    if (first == 1) then
      f(1) = x(1)
      if (present(g)) g(1, 1) = 1
    end if
    if (first <= 2 .and. last >= 2) then
      f(2) = x(2) - x(1)**2 - 1
      if (present(g)) g(:2, 2) = [-2*x(1), 1.0_dp]
      if (present(h)) h(1, 1, 2) = -2
    end if
    do k = max(first, 3), last, lanes  ! Horner's rule for p and p', at several t in step
      a = x(n)
      b = 0
      !GCC$ unroll 4
      do j = n - 1, 1, -1
        b = b*t(k:k + lanes - 1) + a
        a = a*t(k:k + lanes - 1) + x(j)
      end do
      p(k:k + lanes - 1) = a
      dp_dt(k:k + lanes - 1) = b
    end do
    k = max(first, 3)
    f(k:) = dp_dt(k:last) - p(k:last)**2 - 1
    if (.not. present(g)) return
    do k = max(first, 3), last
      g(:, k) = slope(:n, k) - 2*p(k)*power(:n, k)
      if (present(h)) call add_outer(h(:, :, k), -2.0_dp, power(:n, k))
    end do
  end subroutine watson

  !> Osborne 2 (report 2.25): y_k - x1 exp(-x5 t) - sum_(i=2..4) x_i exp(-x_(i+4) (t - x_(i+7))^2).
  pure subroutine osborne2(x, first, last, f, g, h)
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
    real(dp) :: decay(first - margin:last + margin), a(first:last), e(first:last), d

    call grid_exp(-x(5), grid_t(0.0_dp, 0.1_dp, 65), first, last, decay)
    e = decay(first:last)
    f = y(first:last) - x(1)*e
    if (present(g)) then
      g(1, :) = -e
      g(5, :) = x(1)*t(first:last)*e
    end if
    if (present(h)) then
      h(1, 5, :) = t(first:last)*e
      h(5, 5, :) = -t(first:last)*g(5, :)
    end if
    do i = 2, 4
      associate (height => x(i), width => x(i + 4), centre => x(i + 7))
        a = -width*(t(first:last) - centre)**2
        call exp_each(.true., last - first + 1, a, e)
        f = f - height*e
        if (.not. present(g)) cycle
        do k = first, last
          d = t(k) - centre
          g(i, k) = -e(k)
          g(i + 4, k) = height*d**2*e(k)
          g(i + 7, k) = -2*height*width*d*e(k)
          if (.not. present(h)) cycle
          h(i, i + 4, k) = d**2*e(k)
          h(i, i + 7, k) = -2*width*d*e(k)
          h(i + 4, i + 4, k) = -height*d**4*e(k)
          h(i + 4, i + 7, k) = 2*height*d*(width*d**2 - 1)*e(k)
          h(i + 7, i + 7, k) = 2*height*width*(1 - 2*width*d**2)*e(k)
        end do
      end associate
    end do
  end subroutine osborne2

end module lvtest_fits
