!> The ten large-scale problems of Haarala, Miettinen and Makela (2004), for any n >= 2.
!>
!> A maximum is differentiated as its first largest piece, and |r| at r = 0 as +r. The starts and minima are in
!> src/lvtest/_core/problems/hmm.py.
module lvtest_hmm
  use lvtest_base, only: dp, nan, is_zero, side, signum
  use lvtest_chains, only: block, any_piece, total_t, add, peak_t, climb, settle, peak_of, sum_of_links, &
                           largest_sum_of_links, hilbert_rows, add_hilbert_rows
  use lvtest_elementary, only: exp_each, log_each
  implicit none(type, external)
  private
  public :: hmm_value

  integer, parameter, public :: hmm = 35  ! shared with C and Python
  integer, parameter :: maxq = 1, mxhilb = 2, chained_lq = 3, chained_cb3_1 = 4, chained_cb3_2 = 5, active_faces = 6, &
                        brown2 = 7, chained_mifflin2 = 8, chained_crescent_1 = 9

contains

  pure subroutine hmm_value(number, n, x, f, g, h)
    integer, intent(in) :: number, n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    select case (number)
    case (maxq)
      call largest_square(n, x, f, g, h)
    case (mxhilb)
      call largest_hilbert_row(n, x, f, g)
    case (chained_lq)
      call sum_of_links(lq, any_piece, n, x, f, g, h)
    case (chained_cb3_1)
      call sum_of_links(cb3, any_piece, n, x, f, g, h)
    case (chained_cb3_2)
      call largest_sum_of_links(cb3, 3, n, x, f, g, h)
    case (active_faces)
      call faces(n, x, f, g, h)
    case (brown2)
      call sum_of_links(brown, any_piece, n, x, f, g, h)
    case (chained_mifflin2)
      call sum_of_links(mifflin2, any_piece, n, x, f, g, h)
    case (chained_crescent_1)
      call largest_sum_of_links(crescent, 2, n, x, f, g, h)
    case default  ! Chained Crescent II
      call sum_of_links(crescent, any_piece, n, x, f, g, h)
    end select
  end subroutine hmm_value

  !> max x_i^2.
  pure subroutine largest_square(n, x, f, g, h)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    type(peak_t) :: peak

    peak = peak_of(n, x)
    f = peak%size**2
    if (present(g)) g = 0
    if (present(g)) g(peak%at) = 2*peak%entry
    if (present(h)) h(peak%at, peak%at) = 2
  end subroutine largest_square

  !> max |(H x)_i|, in quadratic time.
  pure subroutine largest_hilbert_row(n, x, f, g)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n)

    integer :: first, m
    real(dp) :: r(block)
    type(peak_t) :: peak

    do first = 1, n, block
      m = min(block, n - first + 1)
      call hilbert_rows(first, m, n, x, r)
      call climb(peak, first, m, r)
    end do
    call settle(peak)
    f = peak%size
    if (present(g)) g = 0
    if (present(g)) call add_hilbert_rows(peak%at, 1, [side(peak%entry)], n, g)
  end subroutine largest_hilbert_row

  !> max log(1 + |y|) over y = x_1, ..., x_n, and -x_1 - ... - x_n.
  pure subroutine faces(n, x, f, g, h)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: first, m
    real(dp) :: w
    type(peak_t) :: peak
    type(total_t) :: total

    do first = 1, n, block
      m = min(block, n - first + 1)
      call climb(peak, first, m, x(first:))
      call add(total, m, x(first:))
    end do
    call climb(peak, n + 1, 1, [-total%sum])
    call settle(peak)
    w = 1 + peak%size
    f = log(w)
    if (w < 2) f = f + (peak%size - (w - 1))/w  ! corrects for the rounding of w
    if (peak%at > n) then
      if (present(g)) g = -side(peak%entry)/w
      if (present(h)) h = -1/w**2
    else
      if (present(g)) g = 0
      if (present(g)) g(peak%at) = side(peak%entry)/w
      if (present(h)) h(peak%at, peak%at) = -1/w**2
    end if
  end subroutine faces

  !> max(-u - v, -u - v + r), with r = u^2 + v^2 - 1.
  pure subroutine lq(piece, m, u, v, t, d, dd)
    integer, intent(in) :: piece, m
    real(dp), intent(in) :: u(m), v(m)
    real(dp), intent(out) :: t(m)
    real(dp), intent(inout), optional :: d(m, 2), dd(m, 3)

    integer :: i
    real(dp) :: r, w(m)

    do i = 1, m
      r = u(i)**2 + v(i)**2 - 1
      w(i) = second(piece, -u(i) - v(i), -u(i) - v(i) + r)
      t(i) = -u(i) - v(i) + w(i)*r
    end do
    if (present(d)) call circle_terms(m, u, v, w, -1.0_dp, d, dd)
  end subroutine lq

  !> -u + 2 r + 1.75 |r|, which is the larger of two pieces.
  pure subroutine mifflin2(piece, m, u, v, t, d, dd)
    integer, intent(in) :: piece, m
    real(dp), intent(in) :: u(m), v(m)
    real(dp), intent(out) :: t(m)
    real(dp), intent(inout), optional :: d(m, 2), dd(m, 3)

    integer :: i
    real(dp) :: r, w(m)

    do i = 1, m
      r = u(i)**2 + v(i)**2 - 1
      w(i) = 3.75_dp - 3.5_dp*second(piece, r, -r)
      t(i) = -u(i) + w(i)*r
    end do
    if (present(d)) call circle_terms(m, u, v, w, 0.0_dp, d, dd)
  end subroutine mifflin2

  !> max(q + v - 1, -q + v + 1), with q = u^2 + (v - 1)^2.
  pure subroutine crescent(piece, m, u, v, t, d, dd)
    integer, intent(in) :: piece, m
    real(dp), intent(in) :: u(m), v(m)
    real(dp), intent(out) :: t(m)
    real(dp), intent(inout), optional :: d(m, 2), dd(m, 3)

    integer :: i
    real(dp) :: q, s(m)

    do i = 1, m
      q = u(i)**2 + (v(i) - 1)**2
      s(i) = merge(1, -1, piece == 1)
      if (piece == any_piece) s(i) = 1 - 2*second(piece, q + v(i) - 1, -q + v(i) + 1)
      t(i) = s(i)*q + v(i) - s(i)
    end do
    do i = 1, merge(m, 0, present(d))
      d(i, :) = [2*s(i)*u(i), 2*s(i)*(v(i) - 1) + 1]
    end do
    if (present(dd)) dd(:, 1) = 2*s
    if (present(dd)) dd(:, 3) = 2*s
  end subroutine crescent

  !> 1 where the second of two pieces is chosen, and else 0.
  elemental real(dp) function second(piece, a, b)
    integer, intent(in) :: piece
    real(dp), intent(in) :: a, b
    second = (1 - side(merge(a - b, 1.5_dp - piece, piece == any_piece)))/2
  end function second

  !> The derivatives of -u + slope v + w (u^2 + v^2 - 1), for a constant w.
  pure subroutine circle_terms(m, u, v, w, slope, d, dd)
    integer, intent(in) :: m
    real(dp), intent(in) :: u(m), v(m), w(m), slope
    real(dp), intent(out) :: d(m, 2)
    real(dp), intent(inout), optional :: dd(m, 3)

    integer :: i

    do i = 1, m
      d(i, :) = [2*w(i)*u(i) - 1, 2*w(i)*v(i) + slope]
    end do
    if (present(dd)) dd(:, 1) = 2*w
    if (present(dd)) dd(:, 3) = 2*w
  end subroutine circle_terms

  !> max(u^4 + v^2, (2 - u)^2 + (2 - v)^2, 2 exp(v - u)).
  pure subroutine cb3(piece, m, u, v, t, d, dd)
    integer, intent(in) :: piece, m
    real(dp), intent(in) :: u(m), v(m)
    real(dp), intent(out) :: t(m)
    real(dp), intent(inout), optional :: d(m, 2), dd(m, 3)

    integer :: i
    real(dp) :: e(m), w2(m), w3(m), c1, c2

    ! w2 is 1 where the second piece exceeds the first, and w3 where the third exceeds both.
    if (piece == any_piece .or. piece == 3) call exp_each(.true., m, v - u, e)
    select case (piece)
    case (1)
      t = quartic(u, v)
      e = 0
    case (2)
      t = squared_distance(u, v)
      e = 0
    case (3)
      t = 2*e
    case default
      do i = 1, m
        c1 = quartic(u(i), v(i))
        c2 = squared_distance(u(i), v(i))
        w2(i) = second(any_piece, c1, c2)
        w3(i) = second(any_piece, max(c1, c2), 2*e(i))
        t(i) = max(c1, c2, 2*e(i)) + 0*(u(i) + v(i))  ! max may drop a NaN
      end do
    end select
    if (.not. present(d)) return
    if (piece /= any_piece) w2 = merge(1, 0, piece == 2)
    if (piece /= any_piece) w3 = merge(1, 0, piece == 3)
    do i = 1, m
      d(i, 1) = among(w2(i), w3(i), 4*u(i)*u(i)**2, 2*(u(i) - 2), -2*e(i))
      d(i, 2) = among(w2(i), w3(i), 2*v(i), 2*(v(i) - 2), 2*e(i))
    end do
    if (.not. present(dd)) return
    dd(:, 1) = among(w2, w3, 12*u**2, 2.0_dp, 2*e)
    dd(:, 2) = among(w2, w3, 0.0_dp, 0.0_dp, -2*e)
    dd(:, 3) = among(w2, w3, 2.0_dp, 2.0_dp, 2*e)
  end subroutine cb3

  elemental real(dp) function quartic(u, v)
    real(dp), intent(in) :: u, v
    quartic = (u**2)**2 + v**2
  end function quartic

  elemental real(dp) function squared_distance(u, v)
    real(dp), intent(in) :: u, v
    squared_distance = (2 - u)**2 + (2 - v)**2
  end function squared_distance

  !> The term of the chosen piece.
  elemental real(dp) function among(w2, w3, a, b, c)
    real(dp), intent(in) :: w2, w3, a, b, c
    among = (1 - w3)*((1 - w2)*a + w2*b) + w3*c
  end function among

  !> |u|^(v^2 + 1) + |v|^(u^2 + 1). At 0, |u| has the slope 1 and |v| the slope 0; 0^0 is 1, and 0 log(0) is 0.
  pure subroutine brown(piece, m, u, v, t, d, dd)
    integer, intent(in) :: piece, m
    real(dp), intent(in) :: u(m), v(m)
    real(dp), intent(out) :: t(m)
    real(dp), intent(inout), optional :: d(m, 2), dd(m, 3)

    integer :: i
    real(dp) :: sizes(m + 1), logs(m + 1), eu(m), ev(m), a(m), b(m)

    sizes(:m) = abs(u)
    sizes(m + 1) = abs(v(m))
    call log_each(.true., m + 1, sizes, logs)
    logs = max(logs, -huge(logs))
    call exp_each(.true., m, v**2*logs(:m), eu)
    call exp_each(.true., m, u**2*logs(2:), ev)
    do i = 1, m
      a(i) = abs(u(i))*eu(i)
      b(i) = abs(v(i))*ev(i)
      t(i) = merge(a(i) + b(i), nan, piece <= 1)  ! it has one piece
    end do
    do i = 1, merge(m, 0, present(d))
      d(i, 1) = (v(i)**2 + 1)*eu(i)*side(u(i)) + 2*u(i)*(b(i)*logs(i + 1))
      d(i, 2) = (u(i)**2 + 1)*ev(i)*signum(v(i)) + 2*v(i)*(a(i)*logs(i))
    end do
    if (.not. present(dd)) return
    logs = merge(logs, 0.0_dp, sizes > 0)
    associate (lu => logs(:m), lv => logs(2:))
      dd(:, 1) = by_base(u, v**2) + b*lv*(2 + 4*u**2*lv)
      dd(:, 2) = 2*v*side(u)*eu*(1 + (v**2 + 1)*lu) + 2*u*signum(v)*ev*(1 + (u**2 + 1)*lv)
      dd(:, 3) = by_base(v, u**2) + a*lu*(2 + 4*v**2*lu)
    end associate
  end subroutine brown

  !> The second derivative of |u|^(p + 1) with respect to u. It is infinite at u = 0 for 0 < p < 1.
  elemental real(dp) function by_base(u, p)
    real(dp), intent(in) :: u, p

    by_base = 0
    if (.not. is_zero(p)) by_base = (p + 1)*p*abs(u)**(p - 1)
  end function by_base

end module lvtest_hmm
