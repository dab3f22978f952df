!> The sizes and starts of hmm, test29 and dc. Python and the link libraries both read them here.
module lvtest_starts
  use lvtest_base, only: dp
  use lvtest_dc, only: dc
  use lvtest_hmm, only: hmm
  use lvtest_problem, only: problem_t, allowed_t, stride, label
  use lvtest_test29, only: test29
  implicit none(type, external)
  private
  public :: extra_sizes, extra_start

  integer, parameter :: in_hmm = stride*hmm, in_test29 = stride*test29, in_dc = stride*dc
  integer, parameter :: linear_limit = 10000000  !! the largest n of a problem that takes linear time and memory
  integer, parameter :: quadratic_limit = 100000  !! that of the Hilbert problems, where a call then takes some seconds

contains

  !> All 0 if there is no such problem.
  pure type(allowed_t) function extra_sizes(collection, number) result(sizes)
    integer, intent(in) :: collection, number

    sizes = allowed_t(0, 0, 0, 0)
    if (number < 1 .or. number >= stride) return
    select case (stride*collection + number)
    case (in_hmm + 2, in_test29 + 5)
      sizes = allowed_t(usual=1000, least=2, most=quadratic_limit, step=1)
    case (in_hmm + 1, in_hmm + 3:in_hmm + 10, in_test29 + 2, in_test29 + 6, in_test29 + 11, in_test29 + 19, &
          in_test29 + 20, in_test29 + 22, in_test29 + 24)
      sizes = allowed_t(usual=1000, least=2, most=linear_limit, step=1)
    case (in_test29 + 13)
      sizes = allowed_t(usual=1000, least=4, most=linear_limit, step=2)
    case (in_test29 + 17)
      sizes = allowed_t(usual=1000, least=5, most=linear_limit, step=5)
    case (in_dc + 4, in_dc + 5, in_dc + 10)
      sizes = allowed_t(usual=10, least=2, most=linear_limit, step=1)
    case (in_dc + 1, in_dc + 2, in_dc + 6, in_dc + 7, in_dc + 11)
      sizes = allowed_t(usual=2, least=2, most=2, step=1)
    case (in_dc + 8)
      sizes = allowed_t(usual=3, least=3, most=3, step=1)
    case (in_dc + 3, in_dc + 9)
      sizes = allowed_t(usual=4, least=4, most=4, step=1)
    case default
    end select
  end function extra_sizes

  pure subroutine extra_start(p, x)
    type(problem_t), intent(in) :: p
    real(dp), intent(out) :: x(p%n)

    integer :: i
    real(dp) :: t

    select case (label(p))
    case (in_hmm + 1, in_dc + 4)
      call ramp(x, 1.0_dp)
    case (in_test29 + 2)
      call ramp(x, real(p%n, dp))
    case (in_hmm + 2, in_hmm + 6, in_test29 + 5, in_test29 + 24, in_dc + 11)
      x = 1
    case (in_hmm + 3)
      x = -0.5_dp
    case (in_hmm + 4, in_hmm + 5, in_dc + 1)
      x = 2
    case (in_hmm + 7)
      call repeat_pattern(x, [-1.0_dp, 1.0_dp])
    case (in_hmm + 8, in_test29 + 6, in_test29 + 19, in_test29 + 20)
      x = -1
    case (in_hmm + 9, in_hmm + 10)
      call repeat_pattern(x, [-1.5_dp, 2.0_dp])
    case (in_test29 + 11)
      x = 0.5_dp
      x(p%n) = -2
    case (in_test29 + 13)
      call repeat_pattern(x, [-0.8_dp, 1.2_dp, -1.2_dp, 0.8_dp])
    case (in_test29 + 17)
      x = 1/real(p%n, dp)
    case (in_test29 + 22)
      do i = 1, p%n
        t = i/real(p%n + 1, dp)
        x(i) = t*(t - 1)
      end do
    case (in_dc + 2)
      x = [-1.2_dp, 1.0_dp]
    case (in_dc + 3)
      x = [1, 3, 3, 1]
    case (in_dc + 6)
      x = [10, 1]
    case (in_dc + 7)
      x = [-2, 1]
    case (in_dc + 8)
      x = 0.5_dp
    case (in_dc + 9)
      x = [4, 2, 4, 2]
    case (in_dc + 10)
      do i = 1, p%n
        x(i) = 0.1_dp*i
      end do
    case default  ! DC5
      x = 0
    end select
  end subroutine extra_start

  !> 1, 2, ..., n, with the second half negative, over the divisor.
  pure subroutine ramp(x, divisor)
    real(dp), intent(out) :: x(:)
    real(dp), intent(in) :: divisor

    integer :: i

    do i = 1, size(x)
      x(i) = merge(i, -i, i <= size(x)/2)/divisor
    end do
  end subroutine ramp

  pure subroutine repeat_pattern(x, pattern)
    real(dp), intent(out) :: x(:)
    real(dp), intent(in) :: pattern(:)

    integer :: i

    do i = 1, size(pattern)
      x(i::size(pattern)) = pattern(i)
    end do
  end subroutine repeat_pattern

end module lvtest_starts
