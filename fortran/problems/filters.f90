!> Frequency responses of filters, and the pattern of an antenna array.
module lvtest_filters
  use lvtest_base, only: dp, pi, add_outer
  use lvtest_elementary, only: log_each, sincos_each
  implicit none(type, external)
  private
  public :: filter, bp_filter, mad6

contains

  !> Filter (report 2.18): x9 sqrt(q1/q2) sqrt(q3/q4) - |1 - 2t|, where
  !> q_i = (x_(2i-1) + (1 + x_(2i)) cos(pi t))^2 + ((1 - x_(2i)) sin(pi t))^2.
  !> A divisor q that is exactly 0 counts as 1e-30: q2 and q4 in the value, all four in the derivatives.
  pure subroutine filter(x, first, last, f, g, h)
    real(dp), intent(in) :: x(9)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(9, first:last), h(9, 9, first:last)

    integer :: i, k
    real(dp), parameter :: t(41) = [(0.01_dp*k, k=0, 5), (0.07_dp + 0.03_dp*k, k=0, 13), 0.5_dp, &
                                    (0.54_dp + 0.03_dp*k, k=0, 13), (0.95_dp + 0.01_dp*k, k=0, 5)]
    real(dp), parameter :: y(41) = abs(1 - 2*t), c(41) = cos(pi*t), s(41) = sin(pi*t), power(4) = [1, -1, 1, -1]
    real(dp) :: gain(first:last), re(4), im(4), q(4), inverse(4), rate(8)

    do k = first, last
      call section(x(1:7:2), x(2:8:2), c(k), s(k), re, im, q)
      gain(k) = response(q(1), q(2), q(3), q(4))
      f(k) = x(9)*gain(k) - y(k)
    end do
    if (.not. present(g)) return
    do k = first, last
      call section(x(1:7:2), x(2:8:2), c(k), s(k), re, im, q)
      if (min(q(1), q(3)) <= 0) gain(k) = response(guarded(q(1)), q(2), guarded(q(3)), q(4))
      inverse = power/guarded(q)
      rate(1::2) = inverse*re  ! the gradient of log(gain)
      rate(2::2) = inverse*(re*c(k) - im*s(k))
      g(:8, k) = x(9)*gain(k)*rate
      g(9, k) = gain(k)
      if (.not. present(h)) cycle
      do i = 1, 4
        associate (block => h(2*i - 1:2*i, 2*i - 1:2*i, k))
          block(1, :) = inverse(i)*[1.0_dp, c(k)]
          block(2, 2) = inverse(i)
          call add_outer(block, -2*power(i), rate(2*i - 1:2*i))
        end associate
      end do
      call add_outer(h(:, :, k), 1.0_dp, rate)
      h(:8, :8, k) = x(9)*gain(k)*h(:8, :8, k)
      h(:8, 9, k) = gain(k)*rate
    end do
  end subroutine filter

  !> One q of Filter, as the squared modulus of re + j im.
  elemental subroutine section(a, b, c, s, re, im, q)
    real(dp), intent(in) :: a, b, c, s
    real(dp), intent(out) :: re, im, q
    re = a + (1 + b)*c
    im = (1 - b)*s
    q = re**2 + im**2
  end subroutine section

  elemental real(dp) function response(q1, q2, q3, q4)
    real(dp), intent(in) :: q1, q2, q3, q4
    response = sqrt((q1/guarded(q2))*(q3/guarded(q4)))
  end function response

  elemental real(dp) function guarded(q)
    real(dp), intent(in) :: q
    guarded = q + merge(1e-30_dp, 0.0_dp, q <= 0)
  end function guarded

  !> BP filter (report 4.11). With phi(t) = sum_i log((x_(i+4)^2 - t^2)^2 + t^2 x_i^2)/2 - 4 log t, the functions
  !> are phi - x9 + 3.0164 at the two outer frequencies (k = 1, 124), phi - x9 on the pass band (k = 2..62), and
  !> x9 - phi on the pass band (k = 63..123).
  pure subroutine bp_filter(x, first, last, f, g, h)
    real(dp), intent(in) :: x(9)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(9, first:last), h(9, 9, first:last)

    integer :: i, k
    real(dp), parameter :: low = 0.987423_dp, high = 1.012577_dp, band(61) = [(low + k*(high - low)/60, k=0, 60)]
    real(dp), parameter :: t(124) = [0.96732_dp, band, band, 1.03268_dp]
    real(dp), parameter :: offset(124) = [3.0164_dp, (0.0_dp, k=2, 123), 3.0164_dp] - 4*log(t)
    real(dp) :: s, gap(4), q(4), l(4), a(4), b(4)

    do k = first, last
      s = merge(-1, 1, k >= 63 .and. k <= 123)
      if (s < 0 .and. k - 61 >= first) then  ! its mirror image is at hand
        f(k) = -f(k - 61)
        if (present(g)) g(:, k) = -g(:, k - 61)
        if (present(h)) h(:, :, k) = 0 - h(:, :, k - 61)  ! unlike -h, no negative zeros
        cycle
      end if
      gap = x(5:8)**2 - t(k)**2
      q = gap**2 + (t(k)*x(:4))**2
      call log_each(.true., 4, q, l)
      f(k) = s*(sum(l)/2 + offset(k) - x(9))
      if (.not. present(g)) cycle
      a = t(k)**2*x(:4)/q
      b = 2*gap*x(5:8)/q
      g(:, k) = s*[a, b, -1.0_dp]
      if (.not. present(h)) cycle
      do i = 1, 4
        h(i, i, k) = s*(t(k)**2/q(i) - 2*a(i)**2)
        h(i, i + 4, k) = -s*2*a(i)*b(i)
        h(i + 4, i + 4, k) = s*((2*gap(i) + 4*x(i + 4)**2)/q(i) - 2*b(i)**2)
      end do
    end do
  end subroutine bp_filter

  !> MAD6 (report 4.6): (1 + 2 sum_j cos(2 pi x_j sin(theta_k)))/15, with theta_k = 8.5 + k/2 degrees.
  pure subroutine mad6(x, first, last, f, g, h)
    real(dp), intent(in) :: x(7)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(7, first:last), h(7, 7, first:last)

    integer :: j, k
    real(dp), parameter :: w(163) = [(2*pi*sin(pi*(8.5_dp + k/2.0_dp)/180), k=1, 163)]
    real(dp), dimension(7, first:last) :: angle, s, c

    do k = first, last
      angle(:, k) = w(k)*x
    end do
    call sincos_each(.true., size(angle), angle, s, c)
    do k = first, last
      f(k) = (1 + 2*sum(c(:, k)))/15
      if (present(g)) g(:, k) = -2*w(k)/15*s(:, k)
      if (.not. present(h)) cycle
      do j = 1, 7
        h(j, j, k) = -2*w(k)**2/15*c(j, k)
      end do
    end do
  end subroutine mad6

end module lvtest_filters
