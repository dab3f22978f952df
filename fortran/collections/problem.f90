!> What identifies a problem, and what its initiation returns.
module lvtest_problem
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp
  implicit none(type, external)
  private
  public :: problem_t, allowed_t, sizes_t, no_problem, setup_t, bound, add_row, label
  public :: test06, test19, test22, stride, in06, in19, in22
  public :: original, toms811, corrected, free, max_n, max_rows, max_m

  ! Collections and editions. Those of the extras are in their own modules.
  integer, parameter :: test06 = 6, test19 = 19, test22 = 22  ! shared with C and Python
  integer, parameter :: original = 1, toms811 = 2, corrected = 3  ! shared with C and Python

  ! A label identifies a problem among all three collections: it is the problem's number plus one of these.
  integer, parameter :: stride = 100, in06 = stride*test06, in19 = stride*test19, in22 = stride*test22

  integer, parameter :: max_n = 50, max_m = 163, max_rows = 15  !! the maxima over the problems of the report
  real(dp), parameter :: free = huge(1.0_dp)  !! stands for an infinite bound
  real(dp), parameter :: no_fmin = -1e60_dp

  !> F is the largest of m pieces of n variables, or of their absolute values if `absolute` is 1.
  !> Python holds it as an array of six integers.
  type, bind(c) :: problem_t
    integer(c_int) :: collection, number, edition, n, m, absolute
  end type problem_t

  !> The n that a problem allows are least, least + step, ..., most.
  type, bind(c) :: allowed_t
    integer(c_int) :: usual, least, most, step
  end type allowed_t

  !> The sizes of a problem of the report, as in problem_t.
  type :: sizes_t
    integer :: n, m
    logical :: absolute = .false.
  end type sizes_t
  type(sizes_t), parameter :: no_problem = sizes_t(n=0, m=0)

  !> The start, FMIN and XMAX, the bounds xl <= x <= xu, and the nc rows cl <= cg' x <= cu.
  type :: setup_t
    real(dp) :: x(max_n) = 0, fmin = no_fmin, xmax = 1000
    real(dp) :: xl(max_n) = -free, xu(max_n) = free
    integer :: nc = 0
    real(dp) :: cg(max_n, max_rows) = 0, cl(max_rows) = -free, cu(max_rows) = free
  end type setup_t

contains

  pure integer function label(p)
    type(problem_t), intent(in) :: p
    label = stride*p%collection + p%number
  end function label

  !> Bounds the leading variables.
  pure subroutine bound(s, lower, upper)
    type(setup_t), intent(inout) :: s
    real(dp), intent(in) :: lower(:), upper(:)

    s%xl(:size(lower)) = lower
    s%xu(:size(upper)) = upper
  end subroutine bound

  !> Adds the row lower <= sum_i a_i x(at_i) <= upper.
  pure subroutine add_row(s, at, a, lower, upper)
    type(setup_t), intent(inout) :: s
    integer, intent(in) :: at(:)
    real(dp), intent(in) :: a(:)
    real(dp), intent(in), optional :: lower, upper

    s%nc = s%nc + 1
    s%cg(at, s%nc) = a
    if (present(lower)) s%cl(s%nc) = lower
    if (present(upper)) s%cu(s%nc) = upper
  end subroutine add_row

end module lvtest_problem
