!> The sums over pieces that make up the smoothing functions of Zhou and Yang (2020), and their derivatives.
!>
!> With absolute values, each piece counts once with either sign. No array here grows with the number of pieces.
module lvtest_smoothing
  use, intrinsic :: iso_c_binding, only: c_int, c_int8_t
  use lvtest_base, only: dp, max_run, is_nan, largest
  use lvtest_elementary, only: exp_each
  use lvtest_evaluation, only: pieces, upper_pieces
  use lvtest_problem, only: problem_t
  implicit none(type, external)
  private
  public :: smoothing_sums

  integer, parameter :: highest = 0, extremes = 1, excess = 2, exponential = 3, truncated = 4, remembered = 5
  integer, parameter :: spline = 6
  real(dp), parameter :: min_exponent = -300  !! smaller weights would make subnormal products

contains

  !> Sums over the pieces first..last, with the weights w and the curvatures v of `kind`:
  !>
  !>     highest, extremes   only the maximum; only the maximum and the minimum
  !>     excess              w = max(0, f - level) and v = 1, on the active set w > 0
  !>     exponential         w = exp((f - peak)/t) and v = w/t, on all pieces
  !>     truncated           the same, on the pieces with f >= level
  !>     remembered          the same, on the members. Pieces with f >= level become members first
  !>     spline              w and v are the derivatives of the cubic spline phi(f - level - t; t), the paper's (7)
  !>
  !> totals = (max f, min f, pieces used, sum w, sum w^2, sum phi, sum v, peak), as far as `kind` needs. The peak is the
  !> highest member, or else max f. Bit 0 of `members` stands for f, and bit 1 for -f.
  !>
  !> If room > 0, also the upper triangle of hessian = sum (w H + v g g'), and gradients = (sum w g, sum v g), the
  !> last for `excess` and `spline` only. g and h are scratch space for `room` pieces. The sums arrive zeroed.
  pure subroutine smoothing_sums(kind, first, last, room, p, x, level, t, members, totals, gradients, hessian, g, h) &
    bind(c, name="lvtest_smoothing_sums")
    integer(c_int), intent(in) :: kind, first, last, room
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: x(p%n), level, t
    integer(c_int8_t), intent(inout) :: members(merge(last, 0, kind == remembered))
    real(dp), intent(inout) :: totals(8), gradients(p%n, 2), hessian(p%n, p%n), g(p%n, room), h(p%n, p%n, room)

    integer :: start, length
    logical :: is_exponential
    real(dp) :: high, rescale
    real(dp), dimension(max_run) :: f, up, down  ! the weights of f and of -f

    is_exponential = any(kind == [exponential, truncated, remembered])
    associate (top => totals(1), bottom => totals(2), used => totals(3), sum_w => totals(4), sum_w2 => totals(5), &
               sum_phi => totals(6), sum_v => totals(7), peak => totals(8))
      top = -huge(top)
      peak = -huge(peak)
      bottom = huge(top)
      down = 0
      do start = first, last, max_run
        length = min(max_run, last - start + 1)
        call pieces(p, x, start, start + length - 1, f)
        high = largest(length, f, p%absolute == 1)
        if (start == first .or. .not. high <= top) top = high
        if (is_nan(top)) return
        if (kind == extremes) bottom = min(bottom, merge(-high, minval(f(:length)), p%absolute == 1))
        if (kind == highest .or. kind == extremes) cycle
        if ((kind == excess .or. kind == spline) .and. high <= level) cycle
        if (kind == truncated .and. high < level) cycle
        if (kind == remembered) then
          call add_members(members(start:start + length - 1), high)
          if (all(members(start:start + length - 1) == 0)) cycle
        end if
        if (is_exponential .and. high > peak) then
          rescale = exp((peak - high)/t)
          sum_w = rescale*sum_w
          if (room > 0) gradients = rescale*gradients
          if (room > 0) hessian = rescale*hessian
          peak = high
        end if
        call compute_weights(1.0_dp, peak, up, sum_phi, sum_v)
        if (p%absolute == 1) call compute_weights(-1.0_dp, peak, down, sum_phi, sum_v)
        call add_weights(length, up, down, sum_w, sum_w2)
        if (room > 0) call add_derivatives(used, gradients, hessian, g, h)
      end do
    end associate

  contains

    !> Makes each piece with f >= level a member, and finds the largest member.
    pure subroutine add_members(flags, high)
      integer(c_int8_t), intent(inout) :: flags(length)
      real(dp), intent(out) :: high

      where (f(:length) >= level) flags = ibset(flags, 0)
      high = maxval(f(:length), btest(flags, 0))
      if (p%absolute == 0) return
      where (-f(:length) >= level) flags = ibset(flags, 1)
      high = max(high, -minval(f(:length), btest(flags, 1)))
    end subroutine add_members

    pure subroutine compute_weights(s, peak, w, sum_phi, sum_v)
      real(dp), intent(in) :: s, peak
      real(dp), intent(out) :: w(length)
      real(dp), intent(inout) :: sum_phi, sum_v

      real(dp), dimension(length) :: z, curvature

      select case (kind)
      case (excess)
        w = max(0.0_dp, s*f(:length) - level)
      case (spline)
        z = (s*f(:length) - level)/t
        curvature = hat(z)
        w = merge(curvature**2/2, 1 - curvature**2/2, z <= 1)
        sum_phi = sum_phi + t*sum(max(0.0_dp, z - 1) + curvature**3/6)
        sum_v = sum_v + sum(curvature)/t
      case default
        z = max(min_exponent, min(0.0_dp, (s*f(:length) - peak)*(1/t)))
        call exp_each(.true., length, z, w)
        if (kind == truncated) where (s*f(:length) < level) w = 0
        if (kind == remembered) where (.not. btest(members(start:start + length - 1), merge(0, 1, s > 0))) w = 0
      end select
    end subroutine compute_weights

    !> Derivatives are evaluated on each range of consecutive pieces with a positive weight, and on no others.
    pure subroutine add_derivatives(used, gradients, hessian, g, h)
      real(dp), intent(inout) :: used, gradients(p%n, 2), hessian(p%n, p%n), g(p%n, room), h(p%n, p%n, room)

      integer :: i, j, a, b
      real(dp), dimension(room) :: values, net, v_up, v_down, net_v, v

      b = 0
      do while (b < length)
        a = b + 1
        b = a
        if (up(a) + down(a) <= 0) cycle
        do while (b < min(length, a + room - 1))
          if (up(b + 1) + down(b + 1) <= 0) exit
          b = b + 1
        end do
        call upper_pieces(p, x, start + a - 1, start + b - 1, values, g, h)
        associate (m => b - a + 1)
          net(:m) = up(a:b) - down(a:b)
          if (is_exponential) then
            net_v(:m) = 0  ! no method needs it
            v(:m) = (up(a:b) + down(a:b))/t
          else
            v_up(:m) = merge(1, 0, up(a:b) > 0)
            v_down(:m) = merge(1, 0, down(a:b) > 0)
            if (kind == spline) v_up(:m) = v_up(:m)*hat((f(a:b) - level)/t)/t
            if (kind == spline) v_down(:m) = v_down(:m)*hat((-f(a:b) - level)/t)/t
            net_v(:m) = v_up(:m) - v_down(:m)
            v(:m) = v_up(:m) + v_down(:m)
          end if
          used = used + (count(up(a:b) > 0) + count(down(a:b) > 0))
          do j = 1, p%n
            gradients(j, :) = gradients(j, :) + [sum(net(:m)*g(j, :m)), sum(net_v(:m)*g(j, :m))]
            do i = 1, j
              hessian(i, j) = hessian(i, j) + sum(net(:m)*h(i, j, :m) + v(:m)*g(i, :m)*g(j, :m))
            end do
          end do
        end associate
      end do
    end subroutine add_derivatives

  end subroutine smoothing_sums

  !> t times the second derivative of the spline, at z = (f - level)/t.
  elemental real(dp) function hat(z)
    real(dp), intent(in) :: z

    hat = max(0.0_dp, min(z, 2 - z))
  end function hat

  !> Adds to sum w and sum w^2. Summing each run by itself keeps the rounding of millions of terms small.
  pure subroutine add_weights(length, up, down, sum_w, sum_w2)
    integer, intent(in) :: length
    real(dp), intent(in) :: up(length), down(length)
    real(dp), intent(inout) :: sum_w, sum_w2

    integer :: k
    real(dp) :: total, squared

    total = 0
    squared = 0
    do k = 1, length
      total = total + (up(k) + down(k))
      squared = squared + (up(k)**2 + down(k)**2)
    end do
    sum_w = sum_w + total
    sum_w2 = sum_w2 + squared
  end subroutine add_weights

end module lvtest_smoothing
