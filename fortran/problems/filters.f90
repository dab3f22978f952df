!> Frequency responses of filters, and the pattern of an antenna array.
module lvtest_filters
  use lvtest_base, only: dp, pi
  use lvtest_elementary, only: log_each, sincos_each
  implicit none(type, external)
  private
  public :: filter, bp_filter, mad6, fill_filter_tables

  integer :: k_  ! only gives the implied loops their type

  ! The grids are built in pieces, so that their points round as in the original.
  real(dp), parameter :: filter_t(41) = [(0.01_dp*k_, k_=0, 5), (0.07_dp + 0.03_dp*k_, k_=0, 13), 0.5_dp, &
                                         (0.54_dp + 0.03_dp*k_, k_=0, 13), (0.95_dp + 0.01_dp*k_, k_=0, 5)]
  real(dp) :: filter_cos(41), filter_sin(41)  !! of pi t

  real(dp), parameter :: low = 0.987423_dp, high = 1.012577_dp, band(61) = [(low + k_*(high - low)/60, k_=0, 60)]
  real(dp), parameter :: bp_t(124) = [0.96732_dp, band, band, 1.03268_dp]
  real(dp) :: bp_log(124)  !! log t

  real(dp) :: mad6_w(163)  !! 2 pi sin(theta)

contains

  subroutine fill_filter_tables()
    integer :: k
    real(dp), volatile :: t  ! makes the C library compute the tables, and not the compiler

    do k = 1, size(filter_t)
      t = pi*filter_t(k)
      filter_cos(k) = cos(t)
      filter_sin(k) = sin(t)
    end do
    do k = 1, size(bp_t)
      t = bp_t(k)
      bp_log(k) = log(t)
    end do
    do k = 1, size(mad6_w)
      t = pi*(8.5_dp + 0.5_dp*k)/180
      mad6_w(k) = 2*pi*sin(t)
    end do
  end subroutine fill_filter_tables

  !> Filter (report 2.18): x9 sqrt(q1/q2) sqrt(q3/q4) - |1 - 2t|, where
  !> q_i = (x_(2i-1) + (1 + x_(2i)) cos(pi t))^2 + ((1 - x_(2i)) sin(pi t))^2.
  !> A divisor q that is exactly 0 counts as 1e-30: q2 and q4 in the value, all four in the derivatives.
  pure subroutine filter(legacy_rounding, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(9)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(9, first:last), h(9, 9, first:last)

    real(dp), parameter :: y(41) = abs(1 - 2*filter_t), power(4) = [1, -1, 1, -1]
    integer :: k
    real(dp) :: c, re(4), q(4), gain(first:last), slope(2, 4), weight(4)

    do k = first, last
      call section(x(1:7:2), x(2:8:2), filter_cos(k), filter_sin(k), re, q)
      associate (ratio1 => sqrt(q(1)/guarded(q(2))), ratio2 => sqrt(q(3)/guarded(q(4))))
        gain(k) = ratio1*ratio2
        f(k) = x(9)*ratio1*ratio2 - y(k)  ! two roots, and not x9*gain(k), as in the original
      end associate
    end do
    if (.not. present(g)) return
    do k = first, last
      c = filter_cos(k)
      call section(x(1:7:2), x(2:8:2), c, filter_sin(k), re, q)
      if (min(q(1), q(3)) <= 0) gain(k) = product(sqrt(guarded(q(1::2))/guarded(q(2::2))))
      q = power*guarded(q)
      slope(1, :) = re  ! half the gradient of each q
      slope(2, :) = x(2:8:2) + 2*c**2 - 1 + x(1:7:2)*c  ! re c - (1 - x_2i) sin^2, multiplied out as in the original
      weight = gain(k)*x(9)/q
      g(1:7:2, k) = weight*slope(1, :)
      g(2:8:2, k) = weight*slope(2, :)
      g(9, k) = gain(k)
      if (present(h)) call filter_hessian(legacy_rounding, x(9), gain(k), c, q, slope, h(:, :, k))
    end do
  end subroutine filter

  !> The Hessian of the response r = x9 gain, where q is negated for the two divisors. Each entry within x1..x8 has a
  !> term r_i r_j/r. With `legacy_rounding` it is computed as written, which gives NaN at x9 = 0 as in the original.
  !> Otherwise r is cancelled first.
  pure subroutine filter_hessian(legacy_rounding, x9, gain, c, q, slope, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x9, gain, c, q(4), slope(2, 4)
    real(dp), intent(inout) :: h(9, 9)

    real(dp), parameter :: multiple(4) = [-1, 3, -1, 3]  ! of that term, where both variables belong to one q
    integer :: i, j
    real(dp) :: r, dr(8)

    r = gain*x9
    do i = 1, 4
      h(2*i - 1:2*i, 9) = gain/q(i)*slope(:, i)
    end do
    dr = h(:8, 9)*x9
    do j = 1, 8
      if (legacy_rounding) then
        h(:j, j) = dr(:j)*dr(j)/r  ! order as in the original
      else
        h(:j, j) = dr(:j)*(h(j, 9)/gain)
      end if
    end do
    do i = 1, 4
      j = 2*i
      h(j - 1, j - 1) = multiple(i)*h(j - 1, j - 1) + r/q(i)
      h(j - 1, j) = multiple(i)*h(j - 1, j) + r*c/q(i)
      h(j, j) = multiple(i)*h(j, j) + r/q(i)
    end do
  end subroutine filter_hessian

  !> One q of Filter, and the first of the two numbers whose squares it sums.
  elemental subroutine section(a, b, c, s, re, q)
    real(dp), intent(in) :: a, b, c, s
    real(dp), intent(out) :: re, q
    re = a + (1 + b)*c
    q = re**2 + ((1 - b)*s)**2
  end subroutine section

  elemental real(dp) function guarded(q)
    real(dp), intent(in) :: q
    guarded = q + merge(1e-30_dp, 0.0_dp, q <= 0)
  end function guarded

  !> BP filter (report 4.11). With phi(t) = sum_i log((x_(i+4)^2 - t^2)^2 + t^2 x_i^2)/2 - 4 log t, the functions
  !> are phi - x9 + 3.0164 at the two outer frequencies (k = 1, 124), phi - x9 on the pass band (k = 2..62), and
  !> x9 - phi on the pass band (k = 63..123).
  pure subroutine bp_filter(legacy_rounding, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(9)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(9, first:last), h(9, 9, first:last)

    real(dp), parameter :: margin(124) = [3.0164_dp, (0.0_dp, k_=2, 123), 3.0164_dp]
    integer :: i, k
    real(dp) :: s, t2, phi, gap(4), damping(4), q(4), l(4)

    do k = first, last
      s = merge(-1, 1, k >= 63 .and. k <= 123)
      if (s < 0 .and. k - 61 >= first) then  ! f_k = -f_(k-61), which is already computed
        f(k) = -f(k - 61)
        if (present(g)) g(:, k) = -g(:, k - 61)
        if (.not. present(h)) cycle
        do i = 1, 9
          h(:i, i, k) = 0 - h(:i, i, k - 61)  ! unlike -h, no negative zeros
        end do
        cycle
      end if
      t2 = bp_t(k)**2
      gap = x(5:8)**2 - t2
      damping = t2*x(:4)**2
      q = gap**2 + damping
      call log_each(.not. legacy_rounding, 4, q, l)
      phi = -4*bp_log(k) + l(1)/2 + l(2)/2 + l(3)/2 + l(4)/2  ! halved term by term, as in the original
      f(k) = s*(phi - x(9) + margin(k))
      if (.not. present(g)) cycle
      g(:4, k) = s*t2*x(:4)/q
      g(5:8, k) = s*2*gap*x(5:8)/q
      g(9, k) = -s
      if (.not. present(h)) cycle
      do i = 1, 4
        h(i, i, k) = s*t2*(gap(i)**2 - damping(i))/q(i)**2  ! over q^2, and not from g, as in the original
        h(i, i + 4, k) = -s*4*t2*gap(i)*x(i)*x(i + 4)/q(i)**2
        h(i + 4, i + 4, k) = s*(2*gap(i)/q(i) + 4*x(i + 4)**2*(damping(i) - gap(i)**2)/q(i)**2)
      end do
    end do
  end subroutine bp_filter

  !> MAD6 (report 4.6): (1 + 2 sum_j cos(2 pi x_j sin(theta_k)))/15, with theta_k = 8.5 + k/2 degrees.
  pure subroutine mad6(legacy_rounding, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(7)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(7, first:last), h(7, 7, first:last)

    integer :: j, k
    real(dp), dimension(7, first:last) :: angle, s, c

    do k = first, last
      angle(:, k) = mad6_w(k)*x
    end do
    if (present(g) .or. .not. legacy_rounding) then
      call sincos_each(.not. legacy_rounding, size(angle, 1)*size(angle, 2), angle, s, c)
    else
      c = cos(angle)
    end if
    do k = first, last
      f(k) = (1 + 2*sum(c(:, k)))/15
      if (present(g)) g(:, k) = -2*mad6_w(k)*s(:, k)/15  ! divided last, here and in h, as in the original
      if (.not. present(h)) cycle
      do j = 1, 7
        h(j, j, k) = -2*mad6_w(k)**2*c(j, k)/15
      end do
    end do
  end subroutine mad6

end module lvtest_filters
