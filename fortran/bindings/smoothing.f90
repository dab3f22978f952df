!> The sums over pieces that make up the smoothing functions of Zhou and Yang (2020), and their derivatives.
!>
!> With absolute values, each piece counts once with either sign. No array here grows with the number of pieces.
module lvtest_smoothing
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, max_run, is_nan, largest
  use lvtest_elementary, only: exp_each
  use lvtest_evaluation, only: pieces, upper_pieces
  use lvtest_problem, only: problem_t
  implicit none(type, external)
  private
  public :: smoothing_sums

  integer, parameter :: highest = 0, extremes = 1, excess = 2, exponential = 3
  real(dp), parameter :: least_exponent = -300  !! smaller weights would make subnormal products

contains

  !> Sums over the pieces first..last. totals = (max f, min f, pieces used, sum w, sum w^2), as far as `kind` needs:
  !>
  !>     highest, extremes   only the maximum; only the maximum and the minimum
  !>     excess              w = max(0, f - level), on the active set w > 0
  !>     exponential         w = exp((f - max f)/t), on all pieces
  !>
  !> If room > 0, also gradients = (sum w g, sum g), and the upper triangle of hessian = sum (w H + v g g'), where v is
  !> 1 for `excess` and w/t for `exponential`. g and h are scratch space for `room` pieces. The sums arrive zeroed.
  pure subroutine smoothing_sums(kind, first, last, room, p, x, level, t, totals, gradients, hessian, g, h) &
    bind(c, name="lvtest_smoothing_sums")
    integer(c_int), intent(in) :: kind, first, last, room
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: x(p%n), level, t
    real(dp), intent(inout) :: totals(5), gradients(p%n, 2), hessian(p%n, p%n), g(p%n, room), h(p%n, p%n, room)

    integer :: start, length
    real(dp) :: high, shrink
    real(dp), dimension(max_run) :: f, up, down  ! the weights of f and of -f

    associate (top => totals(1), bottom => totals(2), used => totals(3), sum_w => totals(4), sum_w2 => totals(5))
      top = -huge(top)
      bottom = huge(top)
      down = 0
      do start = first, last, max_run
        length = min(max_run, last - start + 1)
        call pieces(p, x, start, start + length - 1, f)
        high = largest(length, f, p%absolute == 1)
        if (kind == exponential .and. high > top) then
          shrink = exp((top - high)/t)
          sum_w = shrink*sum_w
          if (room > 0) gradients = shrink*gradients
          if (room > 0) hessian = shrink*hessian
        end if
        if (start == first .or. .not. high <= top) top = high
        if (is_nan(top)) return
        if (kind == extremes) bottom = min(bottom, merge(-high, minval(f(:length)), p%absolute == 1))
        if (kind == highest .or. kind == extremes .or. (kind == excess .and. high <= level)) cycle
        call weigh(1.0_dp, top, up)
        if (p%absolute == 1) call weigh(-1.0_dp, top, down)
        call add_weights(length, up, down, sum_w, sum_w2)
        if (room > 0) call add_derivatives(used, gradients, hessian, g, h)
      end do
    end associate

  contains

    pure subroutine weigh(s, top, w)
      real(dp), intent(in) :: s, top
      real(dp), intent(out) :: w(length)

      real(dp) :: exponents(length)

      if (kind == excess) then
        w = max(0.0_dp, s*f(:length) - level)
      else
        exponents = max(least_exponent, (s*f(:length) - top)*(1/t))
        call exp_each(.true., length, exponents, w)
      end if
    end subroutine weigh

    !> Derivatives are evaluated on each stretch of pieces with a positive weight, and on no others.
    pure subroutine add_derivatives(used, gradients, hessian, g, h)
      real(dp), intent(inout) :: used, gradients(p%n, 2), hessian(p%n, p%n), g(p%n, room), h(p%n, p%n, room)

      integer :: i, j, a, b
      real(dp), dimension(room) :: values, net, signs, v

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
          signs(:m) = merge(1, 0, up(a:b) > 0) - merge(1, 0, down(a:b) > 0)
          v(:m) = merge(1, 0, up(a:b) > 0) + merge(1, 0, down(a:b) > 0)
          used = used + sum(v(:m))
          if (kind == exponential) v(:m) = (up(a:b) + down(a:b))/t
          do j = 1, p%n
            gradients(j, :) = gradients(j, :) + [sum(net(:m)*g(j, :m)), sum(signs(:m)*g(j, :m))]
            do i = 1, j
              hessian(i, j) = hessian(i, j) + sum(net(:m)*h(i, j, :m) + v(:m)*g(i, :m)*g(j, :m))
            end do
          end do
        end associate
      end do
    end subroutine add_derivatives

  end subroutine smoothing_sums

  !> Adds to sum w and sum w^2. Summing each run by itself keeps the rounding of millions of terms small.
  pure subroutine add_weights(length, up, down, sum_w, sum_w2)
    integer, intent(in) :: length
    real(dp), intent(in) :: up(length), down(length)
    real(dp), intent(inout) :: sum_w, sum_w2

    integer :: k
    real(dp) :: plain, squared

    plain = 0
    squared = 0
    do k = 1, length
      plain = plain + (up(k) + down(k))
      squared = squared + (up(k)**2 + down(k)**2)
    end do
    sum_w = sum_w + plain
    sum_w2 = sum_w2 + squared
  end subroutine add_weights

end module lvtest_smoothing
