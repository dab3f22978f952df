!> Ten problems of Luksan's TEST29, under their numbers there, as public copies give them.
!>
!> A maximum is differentiated as its first largest piece, and |r| at r = 0 as +r, but as 0 in problems 2 and 5. The
!> starts and minima are in src/lvtest/_core/problems/test29.py.
module lvtest_test29
  use lvtest_base, only: dp, nan, is_zero, side, signum, add_outer
  use lvtest_chains, only: block, any_piece, total_t, add, peak_t, climb, settle, peak_of, sum_of_links, &
                           hilbert_rows, add_hilbert_rows
  use lvtest_elementary, only: exp_each, log_each, sincos_each
  implicit none(type, external)
  private
  public :: test29_value, test29_system

  integer, parameter, public :: test29 = 36, test29_systems = 37  ! shared with C and Python
  integer, parameter :: max_norm = 2, hilbert_norm = 5, freudenstein = 11, windows = 13, trigonometric = 17
  ! The square systems, whose residual i is a function of x_i plus multiples of its two neighbours.
  integer, parameter :: broyden = 6, squared_broyden = 19, halved_broyden = 20, boundary_value = 22, troesch = 24

contains

  pure subroutine test29_value(number, n, x, f, g, h)
    integer, intent(in) :: number, n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: first, m
    real(dp) :: r(block), w(block)
    type(peak_t) :: peak
    type(total_t) :: total

    select case (number)
    case (max_norm)
      peak = peak_of(n, x)
      f = peak%size
      if (present(g)) g = 0
      if (present(g)) g(peak%at) = signum(peak%entry)
    case (hilbert_norm)
      if (present(g)) g = 0
      do first = 1, n, block
        m = min(block, n - first + 1)
        call hilbert_rows(first, m, n, x, r)
        w(:m) = abs(r(:m))
        call add(total, m, w)
        w(:m) = signum(r(:m))
        if (present(g)) call add_hilbert_rows(first, m, w, n, g)
      end do
      f = total%sum
    case (freudenstein)
      call sum_of_links(freudenstein_roth, any_piece, n, x, f, g, h)
    case (windows)
      call sum_of_windows(n, x, f, g, h)
    case (trigonometric)
      call largest_trigonometric(n, x, f, g, h)
    case default
      call largest_residual(number, n, x, f, g, h)
    end select
  end subroutine test29_value

  !> |u + v ((5 - v) v - 2) - 13| + |u + v ((1 + v) v - 14) - 29|.
  pure subroutine freudenstein_roth(piece, m, u, v, t, d, dd)
    integer, intent(in) :: piece, m
    real(dp), intent(in) :: u(m), v(m)
    real(dp), intent(out) :: t(m)
    real(dp), intent(inout), optional :: d(m, 2), dd(m, 3)

    integer :: i
    real(dp) :: a(m), b(m)

    do i = 1, m
      a(i) = u(i) + v(i)*((5 - v(i))*v(i) - 2) - 13
      b(i) = u(i) + v(i)*((1 + v(i))*v(i) - 14) - 29
      t(i) = merge(abs(a(i)) + abs(b(i)), nan, piece <= 1)  ! it has one piece
      a(i) = side(a(i))
      b(i) = side(b(i))
    end do
    do i = 1, merge(m, 0, present(d))
      d(i, :) = [a(i) + b(i), a(i)*((10 - 3*v(i))*v(i) - 2) + b(i)*((2 + 3*v(i))*v(i) - 14)]
    end do
    if (present(dd)) dd(:, 3) = a*(10 - 6*v) + b*(2 + 6*v)
  end subroutine freudenstein_roth

  !> Problem 13. A window z of four entries starts at every odd index. With s the product of their signs and
  !> w = sum_j j log|z_j|, it adds sum_l |y_l + s sum_p (p^2/l) exp(w/(p l))|. A window with a 0 adds no derivatives.
  pure subroutine sum_of_windows(n, x, f, g, h)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    real(dp), parameter :: y(4) = [-14.4_dp, -6.8_dp, -4.2_dp, -3.2_dp]
    integer :: first, m, i, j, l, p
    real(dp) :: sizes(2*block + 2), logs(2*block + 2), r, by(4)
    real(dp) :: e(block, 12), s(block), w(block), t(block), dw(block), ddw(block)
    type(total_t) :: total

    if (present(g)) g = 0
    do first = 1, n - 3, 2*block
      m = min(block, (n - first - 1)/2)
      sizes(:2*m + 2) = abs(x(first:first + 2*m + 1))
      call log_each(.true., 2*m + 2, sizes, logs)
      do i = 1, m
        p = first + 2*i - 2
        w(i) = logs(2*i - 1) + 2*logs(2*i) + 3*logs(2*i + 1) + 4*logs(2*i + 2)
        s(i) = side(x(p))*side(x(p + 1))*side(x(p + 2))*side(x(p + 3))
      end do
      ! e(:, k) = exp(w/k), for each k = p l.
      call exp_each(.true., m, w(:m)*(1.0_dp/8), e(:, 8))
      call exp_each(.true., m, w(:m)*(1.0_dp/9), e(:, 9))
      call exp_each(.true., m, w(:m)*(1.0_dp/12), e(:, 12))
      do i = 1, m
        e(i, 6) = e(i, 12)**2
        e(i, 4) = e(i, 8)**2
        e(i, 3) = e(i, 6)**2
        e(i, 2) = e(i, 4)**2
        e(i, 1) = e(i, 2)**2
        t(i) = 0
        dw(i) = 0
        ddw(i) = 0
        !GCC$ unroll 4
        do l = 1, 4
          r = y(l) + s(i)*(e(i, l) + 4*e(i, 2*l) + 9*e(i, 3*l))*(1.0_dp/l)
          t(i) = t(i) + abs(r)
          dw(i) = dw(i) + side(r)*s(i)*(e(i, l) + 2*e(i, 2*l) + 3*e(i, 3*l))*(1.0_dp/l**2)
          ddw(i) = ddw(i) + side(r)*s(i)*(e(i, l) + e(i, 2*l) + e(i, 3*l))*(1.0_dp/l**3)
        end do
      end do
      call add(total, m, t)
      do i = 1, merge(m, 0, present(g))
        p = first + 2*i - 2
        if (is_zero(e(i, 12))) cycle
        by = [1, 2, 3, 4]/x(p:p + 3)
        g(p:p + 3) = g(p:p + 3) + dw(i)*by
        if (.not. present(h)) cycle
        call add_outer(h(p:p + 3, p:p + 3), ddw(i), by)
        do j = 0, 3
          h(p + j, p + j) = h(p + j, p + j) - dw(i)*by(j + 1)/x(p + j)
        end do
      end do
    end do
    f = total%sum
  end subroutine sum_of_windows

  !> Problem 17: max |sum_k w_k - b w_i - sin x_i|, where k runs over the group b of five that holds i.
  !> w = 1 - cos x is taken from the half angle, since b would magnify its cancellation.
  pure subroutine largest_trigonometric(n, x, f, g, h)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer, parameter :: length = block - mod(block, 5)
    integer :: first, m, k, b
    real(dp) :: s(length), c(length), w(length), r(length), direction
    type(peak_t) :: peak

    do first = 1, n, length
      m = min(length, n - first + 1)
      call sincos_each(.true., m, x(first:first + m - 1)/2, s, c)
      w(:m) = 2*s(:m)**2
      do k = 1, m, 5
        b = (first + k + 3)/5
        r(k:k + 4) = sum(w(k:k + 4)) - b*w(k:k + 4) - 2*s(k:k + 4)*c(k:k + 4)
      end do
      call climb(peak, first, m, r)
    end do
    call settle(peak)
    f = peak%size
    if (.not. present(g)) return
    g = 0
    direction = side(peak%entry)
    associate (i => peak%at)
      b = (i + 4)/5
      do k = 5*b - 4, 5*b
        g(k) = direction*sin(x(k))
        if (present(h)) h(k, k) = direction*cos(x(k))
      end do
      g(i) = g(i) - direction*(b*sin(x(i)) + cos(x(i)))
      if (present(h)) h(i, i) = h(i, i) - direction*(b*cos(x(i)) - sin(x(i)))
    end associate
  end subroutine largest_trigonometric

  !> max |r_i| of a square system, or in problem 19 max r_i^2.
  pure subroutine largest_residual(number, n, x, f, g, h)
    integer, intent(in) :: number, n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: first, m, i, low, high
    real(dp) :: r(block), slope(1), curvature(1), row(-1:1), weight
    type(peak_t) :: peak

    do first = 1, n, block
      m = min(block, n - first + 1)
      call residuals(number, n, x, first, m, r)
      call climb(peak, first, m, r)
    end do
    call settle(peak)
    f = merge(peak%size**2, peak%size, number == squared_broyden)
    if (.not. present(g)) return
    g = 0
    i = peak%at
    call residuals(number, n, x, i, 1, r, slope, curvature)
    row(-1:1:2) = neighbours(number)
    row(0) = slope(1)
    low = max(1, i - 1)
    high = min(n, i + 1)
    weight = merge(2*peak%entry, side(peak%entry), number == squared_broyden)
    g(low:high) = weight*row(low - i:high - i)
    if (.not. present(h)) return
    h(i, i) = weight*curvature(1)
    if (number == squared_broyden) call add_outer(h(low:high, low:high), 2.0_dp, row(low - i:high - i))
  end subroutine largest_residual

  !> The factors of x_(i-1) and x_(i+1) in r_i.
  pure function neighbours(number) result(factors)
    integer, intent(in) :: number
    real(dp) :: factors(2)

    factors = -1
    if (number == squared_broyden) factors = [-1, -2]
    if (number == halved_broyden) factors = [1, 2]
  end function neighbours

  !> The m residuals from `first` on, and their first and second derivatives with respect to x_i,
  !> which are present together or not at all.
  pure subroutine residuals(number, n, x, first, m, r, slope, curvature)
    integer, intent(in) :: number, n, first, m
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: r(m)
    real(dp), intent(out), optional :: slope(m), curvature(m)

    integer :: i
    real(dp) :: z(0:m + 1), e(m), factors(2), step

    z(0) = merge(x(max(1, first - 1)), 0.0_dp, first > 1)
    z(1:m) = x(first:first + m - 1)
    z(m + 1) = merge(x(min(n, first + m)), merge(1.0_dp, 0.0_dp, number == troesch), first + m <= n)
    factors = neighbours(number)
    step = 1/(n + 1.0_dp)
    associate (u => z(1:m), left => factors(1)*z(:m - 1), right => factors(2)*z(2:))
      select case (number)
      case (broyden, squared_broyden)
        r = (3 - 2*u)*u + 1 + left + right
        if (present(slope)) slope = 3 - 4*u
        if (present(slope)) curvature = -4
      case (halved_broyden)
        r = (u/2 - 3)*u - 1 + left + right
        if (present(slope)) slope = u - 3
        if (present(slope)) curvature = 1
      case (boundary_value)
        do i = 1, m
          e(i) = u(i) + (first + i - 1)*step + 1
        end do
        r = 2*u + left + right + step**2*e**3/2
        if (present(slope)) slope = 2 + 1.5_dp*step**2*e**2
        if (present(slope)) curvature = 3*step**2*e
      case default  ! Troesch's problem
        call exp_each(.true., m, 10*u, e)
        r = 2*u + left + right + 5*step**2*(e - 1/e)
        if (present(slope)) slope = 2 + 100*step**2*cosh(10*u)
        if (present(slope)) curvature = 1000*step**2*sinh(10*u)
      end select
    end associate
  end subroutine residuals

  !> What Newton's method needs of a square system, as values: pieces 1..n are the residuals, n + 1..2 n the diagonal
  !> of their Jacobian, and the last two its entries below and above that.
  pure subroutine test29_system(number, n, x, first, last, f)
    integer, intent(in) :: number, n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)

    integer :: low, high
    real(dp) :: r(last - first + 1), curvature(last - first + 1), factors(2)

    if (first <= n) call residuals(number, n, x, first, min(last, n) - first + 1, f)
    low = max(first, n + 1)
    high = min(last, 2*n)
    if (low <= high) call residuals(number, n, x, low - n, high - low + 1, r, f(low:high), curvature)
    factors = neighbours(number)
    low = max(first, 2*n + 1)
    f(low:last) = factors(low - 2*n:last - 2*n)
  end subroutine test29_system

end module lvtest_test29
