!> Partial functions of two variables. "Report" is Luksan and Vlcek (2000).
module lvtest_planar
  use lvtest_base, only: dp, side
  implicit none(type, external)
  private
  public :: cb, cb2_expanded, wf, spiral, dem, ql, circle, mifflin2, crescent, mad1, mad4

contains

  !> CB2 (report 3.3) for quartic = 2, and CB3 (3.4) for quartic = 1: the variable that has the fourth power.
  pure subroutine cb(quartic, x, first, last, f, g, h)
    integer, intent(in) :: quartic, first, last
    real(dp), intent(in) :: x(2)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    integer :: k, i, j

    do k = first, last
      select case (k)
      case (1)
        i = 3 - quartic
        j = quartic
        f(k) = x(i)**2 + x(j)**4
        if (present(g)) g([i, j], k) = [2*x(i), 4*x(j)**3]
        if (present(h)) h(i, i, k) = 2
        if (present(h)) h(j, j, k) = 12*x(j)**2
      case (2)
        f(k) = (2 - x(1))**2 + (2 - x(2))**2
        if (present(g)) g(:, k) = 2*(x - 2)
        if (present(h)) call set(h(:, :, k), 2.0_dp, 0.0_dp, 2.0_dp)
      case default
        f(k) = 2*exp(x(2) - x(1))
        if (present(g)) g(:, k) = [-f(k), f(k)]
        if (present(h)) call set(h(:, :, k), f(k), -f(k), f(k))
      end select
    end do
  end subroutine cb

  !> CB2 as TEST06 has it (report 2.1): the same functions as cb(2, ...), with two results rounded differently.
  pure subroutine cb2_expanded(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    call cb(2, x, first, last, f, g, h)
    if (first <= 2 .and. 2 <= last) f(2) = 8 - 4*(x(1) + x(2)) + x(1)**2 + x(2)**2  ! multiplied out, as in the original
    if (present(h) .and. first == 1) h(2, 2, 1) = (12*x(2))*x(2)  ! order as in the original
  end subroutine cb2_expanded

  !> WF (report 2.2): f_k = (a_k x1 + b_k 10 x1/(x1 + 0.1) + 2 x2^2)/2.
  pure subroutine wf(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    real(dp), parameter :: a(3) = [1, -1, 1], b(3) = [1, 1, -1]
    integer :: k
    real(dp) :: d, ratio

    d = x(1) + 0.1_dp
    ratio = 10*x(1)/d
    do k = first, last
      f(k) = (a(k)*x(1) + b(k)*ratio + 2*x(2)**2)/2
      if (present(g)) g(:, k) = [(a(k) + b(k)/d**2)/2, 2*x(2)]
      if (present(h)) call set(h(:, :, k), -b(k)/d**3, 0.0_dp, 2.0_dp)
    end do
  end subroutine wf

  !> SPIRAL (report 2.3): f_k = (x_k - r w_k)^2 + 0.005 r^2, with r = |x| and w = (cos r, sin r).
  pure subroutine spiral(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    integer :: j, k
    real(dp) :: square, r, w(2), dw(2), residual, slope, curvature, d_residual

    square = x(1)**2 + x(2)**2
    r = sqrt(square)
    w = [cos(r), sin(r)]
    dw = [-w(2), w(1)]
    do k = first, last
      residual = x(k) - r*w(k)
      f(k) = residual**2 + 0.005_dp*square
      if (.not. present(g)) cycle
      slope = w(k)/r + dw(k)  ! (r w_k)'/r
      d_residual = 1 - x(k)*slope  ! d residual/d x_k
      g(k, k) = 2*residual*d_residual + 0.01_dp*x(k)
      j = 3 - k
      ! entry by entry, here and in h, in the same order as in the original
      g(j, k) = 0.01_dp*x(j) - 2*residual*x(j)*slope
      if (.not. present(h)) cycle
      curvature = (dw(k) - w(k)*(r + 1/r))/r**2  ! slope'/r
      h(k, k, k) = 2*d_residual**2 - 2*residual*(slope + x(k)**2*curvature) + 0.01_dp
      h(j, j, k) = 2*(x(j)*slope)**2 - 2*residual*(slope + x(j)**2*curvature) + 0.01_dp
      h(1, 2, k) = -2*x(j)*(d_residual*slope + residual*curvature*x(k))
    end do
  end subroutine spiral

  !> DEM (report 3.5).
  pure subroutine dem(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    real(dp), parameter :: slope(2) = [5, -5]
    integer :: k

    do k = first, last
      if (k <= 2) then
        f(k) = slope(k)*x(1) + x(2)
        if (present(g)) g(:, k) = [slope(k), 1.0_dp]
      else
        f(k) = x(1)**2 + x(2)**2 + 4*x(2)
        if (present(g)) g(:, k) = [2*x(1), 2*x(2) + 4]
        if (present(h)) call set(h(:, :, k), 2.0_dp, 0.0_dp, 2.0_dp)
      end if
    end do
  end subroutine dem

  !> QL (report 3.6): f_k = |x|^2 + 10 (a_k x1 + b_k x2 + c_k).
  pure subroutine ql(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    real(dp), parameter :: a(2:3) = [-4, -1], b(2:3) = [-1, -2], c(2:3) = [4, 6]
    integer :: k

    do k = first, last
      f(k) = x(1)**2 + x(2)**2
      if (present(g)) g(:, k) = 2*x
      if (present(h)) call set(h(:, :, k), 2.0_dp, 0.0_dp, 2.0_dp)
      if (k == 1) cycle
      f(k) = f(k) + 10*(a(k)*x(1) + b(k)*x(2) + c(k))
      if (present(g)) g(:, k) = g(:, k) + 10*[a(k), b(k)]
    end do
  end subroutine ql

  !> f_k = -x1 - tilt x2 + weight_k (|x|^2 - 1): the pieces of LQ and Mifflin 1 (report 3.7, 3.8).
  pure subroutine circle(tilt, weight, x, first, last, f, g, h)
    real(dp), intent(in) :: tilt, weight(2), x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    integer :: k

    do k = first, last
      f(k) = -x(1) - tilt*x(2)
      if (present(g)) g(:, k) = [-1.0_dp, 0 - tilt]
      if (weight(k) <= 0) cycle  ! a linear piece stays finite where |x|^2 overflows
      f(k) = f(k) + weight(k)*(x(1)**2 + x(2)**2 - 1)
      if (present(g)) g(:, k) = g(:, k) + 2*weight(k)*x
      if (present(h)) call set(h(:, :, k), 2*weight(k), 0.0_dp, 2*weight(k))
    end do
  end subroutine circle

  !> Mifflin 2 (report 3.9): -x1 + 2 q + 1.75 abs(q), with q = |x|^2 - 1.
  pure subroutine mifflin2(x, f, g, h)
    real(dp), intent(in) :: x(2)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(2), h(2, 2)

    real(dp) :: q, curvature

    q = x(1)**2 + x(2)**2 - 1
    f = -x(1) + 2*q + 1.75_dp*abs(q)  ! not one multiple of q, as in the original
    curvature = 4 + 3.5_dp*side(q)
    if (present(g)) g = [curvature*x(1) - 1, curvature*x(2)]
    if (present(h)) call set(h, curvature, 0.0_dp, curvature)
  end subroutine mifflin2

  !> Crescent (report 3.2): f_k = x2 +- (x1^2 + (x2 - 1)^2 - 1).
  pure subroutine crescent(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    real(dp), parameter :: s(2) = [1, -1]
    integer :: k

    do k = first, last
      f(k) = x(2) + s(k)*(x(1)**2 + (x(2) - 1)**2 - 1)
      if (present(g)) g(:, k) = [2*s(k)*x(1), 1 + 2*s(k)*(x(2) - 1)]
      if (present(h)) call set(h(:, :, k), 2*s(k), 0.0_dp, 2*s(k))
    end do
  end subroutine crescent

  !> MAD1 and MAD2 (report 4.1, 4.2).
  pure subroutine mad1(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    integer :: k

    do k = first, last
      select case (k)
      case (1)
        f(k) = x(1)**2 + x(2)**2 + x(1)*x(2) - 1
        if (present(g)) g(:, k) = [2*x(1) + x(2), 2*x(2) + x(1)]
        if (present(h)) call set(h(:, :, k), 2.0_dp, 1.0_dp, 2.0_dp)
      case (2)
        f(k) = sin(x(1))
        if (present(g)) g(1, k) = cos(x(1))
        if (present(h)) h(1, 1, k) = -f(k)
      case default
        f(k) = -cos(x(2))
        if (present(g)) g(2, k) = sin(x(2))
        if (present(h)) h(2, 2, k) = -f(k)
      end select
    end do
  end subroutine mad1

  !> MAD4 and MAD5 (report 4.3, 4.4).
  pure subroutine mad4(x, first, last, f, g, h)
    real(dp), intent(in) :: x(2)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    integer :: k

    do k = first, last
      select case (k)
      case (1)
        f(k) = -exp(x(1) - x(2))
        if (present(g)) g(:, k) = [f(k), -f(k)]
        if (present(h)) call set(h(:, :, k), f(k), -f(k), f(k))
      case (2)
        f(k) = sinh(x(1) - 1) - 1
        if (present(g)) g(1, k) = cosh(x(1) - 1)
        if (present(h)) h(1, 1, k) = sinh(x(1) - 1)
      case default
        f(k) = -log(x(2)) - 1
        if (present(g)) g(2, k) = -1/x(2)
        if (present(h)) h(2, 2, k) = 1/x(2)**2
      end select
    end do
  end subroutine mad4

  pure subroutine set(h, h11, h12, h22)
    real(dp), intent(inout) :: h(2, 2)
    real(dp), intent(in) :: h11, h12, h22
    h(1, 1) = h11
    h(:, 2) = [h12, h22]
  end subroutine set

end module lvtest_planar
