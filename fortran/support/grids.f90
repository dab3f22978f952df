!> exp(a t), and its products with cos and sin, on an equidistant grid, at about one multiplication for each point.
!>
!> On t_k = t0 + (k - 1) step, exp(a t_k) is a geometric sequence. It is evaluated directly at the anchors: every 64th
!> point, or every 512th of a long grid. The points between follow by powers of the ratio, with an error of at most
!> about 64 units of rounding. The anchors are fixed by the grid, so a value does not depend on first and last. Where a
!> factor could overflow or underflow, every point is evaluated directly.
!>
!> Points are written in whole groups of `row`, so each result needs room for `margin` more on either side.
module lvtest_grids
  use lvtest_base, only: dp
  implicit none(type, external)
  private
  public :: grid_t, margin, abscissa, grid_exp, grid_wave

  type :: grid_t
    real(dp) :: t0, step
    integer :: points
  end type grid_t

  integer, parameter :: row = 8, margin = row - 1, short = 64, long = 512

contains

  elemental real(dp) function abscissa(grid, k)
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: k
    abscissa = grid%t0 + (k - 1)*grid%step
  end function abscissa

  !> Whether exp(a t) stays far inside the range of binary64 on the whole grid. False for a NaN.
  pure logical function is_in_range(a, grid)
    real(dp), intent(in) :: a
    type(grid_t), intent(in) :: grid
    is_in_range = abs(a)*(abs(grid%t0) + (grid%points + short)*grid%step) < 600
  end function is_in_range

  !> e_k = exp(a t_k).
  pure subroutine grid_exp(a, grid, first, last, e)
    real(dp), intent(in) :: a
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(out) :: e(first - margin:last + margin)

    integer :: anchor, j, k, span
    real(dp) :: power(0:row), base

    if (.not. is_in_range(a, grid)) then
      do k = first, last
        e(k) = exp(a*abscissa(grid, k))
      end do
      return
    end if
    power(0) = 1
    power(1) = exp(a*grid%step)
    do j = 2, row
      power(j) = power(j/2)*power(j - j/2)
    end do
    span = merge(long, short, grid%points > long)
    if (span == long) power(row) = exp(a*row*grid%step)
    do anchor = first - iand(first - 1, span - 1), last, span
      base = exp(a*abscissa(grid, anchor))
      do k = anchor, min(anchor + span - 1, last), row
        if (k + margin >= first) then
          !GCC$ unroll 1
          do j = 0, margin  ! gfortran vectorises this loop only if it has not unrolled it
            e(k + j) = base*power(j)
          end do
        end if
        base = base*power(row)
      end do
    end do
  end subroutine grid_exp

  !> c_k = exp(a t_k) cos(b t_k + phase) and s_k = exp(a t_k) sin(b t_k + phase).
  pure subroutine grid_wave(a, b, phase, grid, first, last, c, s)
    real(dp), intent(in) :: a, b, phase
    type(grid_t), intent(in) :: grid
    integer, intent(in) :: first, last
    real(dp), intent(out) :: c(first - margin:last + margin), s(first - margin:last + margin)

    integer :: anchor, j, k, span
    real(dp) :: pc(0:row), ps(0:row), bc, bs

    if (.not. is_in_range(a, grid)) then
      do k = first, last
        call damped_cos_sin(abscissa(grid, k), phase, c(k), s(k))
      end do
      return
    end if
    pc(0) = 1
    ps(0) = 0
    call damped_cos_sin(grid%step, 0.0_dp, pc(1), ps(1))
    do j = 2, row
      call complex_product(pc(j/2), ps(j/2), pc(j - j/2), ps(j - j/2), pc(j), ps(j))
    end do
    span = merge(long, short, grid%points > long)
    if (span == long) call damped_cos_sin(row*grid%step, 0.0_dp, pc(row), ps(row))
    do anchor = first - iand(first - 1, span - 1), last, span
      call damped_cos_sin(abscissa(grid, anchor), phase, bc, bs)
      do k = anchor, min(anchor + span - 1, last), row
        if (k + margin >= first) then
          !GCC$ unroll 1
          do j = 0, margin
            call complex_product(bc, bs, pc(j), ps(j), c(k + j), s(k + j))
          end do
        end if
        call complex_product((bc), (bs), pc(row), ps(row), bc, bs)
      end do
    end do

  contains

    pure subroutine damped_cos_sin(t, shift, re, im)
      real(dp), intent(in) :: t, shift
      real(dp), intent(out) :: re, im
      re = exp(a*t)*cos(b*t + shift)
      im = exp(a*t)*sin(b*t + shift)
    end subroutine damped_cos_sin

  end subroutine grid_wave

  !> The complex product, on separate real and imaginary parts so that it vectorises.
  elemental subroutine complex_product(re1, im1, re2, im2, re, im)
    real(dp), intent(in) :: re1, im1, re2, im2
    real(dp), intent(out) :: re, im
    re = re1*re2 - im1*im2
    im = re1*im2 + im1*re2
  end subroutine complex_product

end module lvtest_grids
