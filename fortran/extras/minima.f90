!> The minima of hmm, test29 and dc at any size, and the minimisers from which some of them are computed.
module lvtest_minima
  use lvtest_base, only: dp
  use lvtest_dc, only: dc
  use lvtest_hmm, only: hmm
  use lvtest_problem, only: problem_t, stride, label
  use lvtest_test29, only: test29
  implicit none(type, external)
  private
  public :: extra_minimum, extra_minimiser

  integer, parameter :: in_hmm = stride*hmm, in_test29 = stride*test29, in_dc = stride*dc

  !> The equations that `root` solves.
  integer, parameter :: mifflin_of_4 = 1, mifflin_end = 2, mifflin_middle = 3, link_of_11 = 4, window_of_13 = 5

  !> So many entries of the best point of TEST29 11 are computed. In binary64 they become constant long before.
  integer, parameter :: head_length = 50

  !> The minimiser of Chained Mifflin 2 is other(b) and b, then s and other(s) in turn, and 0 at the end.
  type :: mifflin_t
    real(dp) :: minimum, b, s
  end type mifflin_t

contains

  !> For TEST29 11, it is only the best known value.
  pure real(dp) function extra_minimum(p) result(f) bind(c, name="lvtest_extra_minimum")
    type(problem_t), intent(in) :: p

    type(mifflin_t) :: solution
    real(dp) :: c
    integer :: k

    select case (label(p))
    case (in_hmm + 3)
      f = -sqrt(2.0_dp)*(p%n - 1)
    case (in_hmm + 4, in_hmm + 5)
      f = 2.0_dp*(p%n - 1)
    case (in_hmm + 8)
      solution = mifflin(p%n)
      f = solution%minimum
    case (in_test29 + 11)
      f = best_value_of_11(p%n)
    case (in_test29 + 13)
      c = entry_of_13()
      f = (p%n/2 - 1)*sum([(abs(residual_of_13(k, c)), k=1, 4)])
    case (in_dc + 1)
      f = 2
    case (in_dc + 6)
      f = -2.5_dp
    case (in_dc + 7)
      f = 0.5_dp
    case (in_dc + 8)
      f = 3.5_dp
    case (in_dc + 9)
      f = 11.0_dp/6
    case (in_dc + 10)
      f = 1.5_dp - p%n
    case (in_dc + 11)
      f = -2
    case default
      f = 0
    end select
  end function extra_minimum

  !> Of Chained Mifflin 2, TEST29 11 or TEST29 13.
  pure subroutine extra_minimiser(p, x) bind(c, name="lvtest_extra_minimiser")
    type(problem_t), intent(in) :: p
    real(dp), intent(out) :: x(p%n)

    type(mifflin_t) :: solution
    real(dp) :: head(head_length)

    select case (label(p))
    case (in_hmm + 8)
      solution = mifflin(p%n)
      x(:2) = [other(solution%b), solution%b]
      x(3::2) = solution%s
      x(4::2) = other(solution%s)
      x(p%n) = 0
    case (in_test29 + 11)
      head = head_of_11()
      x = head(head_length)
      x(:min(p%n, head_length)) = head(:min(p%n, head_length))
    case default
      x = entry_of_13()
    end select
  end subroutine extra_minimiser

  !> The other coordinate on the unit circle.
  pure real(dp) function other(b)
    real(dp), intent(in) :: b
    other = sqrt(1 - b*b)
  end function other

  !> From the optimality conditions, with every term at its kink. docs/reference/scalable.md has the formulas.
  pure type(mifflin_t) function mifflin(n) result(solution)
    integer, intent(in) :: n

    real(dp) :: b, s, k, ends

    if (n == 2) then
      solution = mifflin_t(minimum=-1, b=0, s=0)
      return
    else if (n == 4) then
      b = root(mifflin_of_4, 0.0_dp, 0.0_dp, 1.0_dp)
      solution = mifflin_t(minimum=((-2*other(b)) - b) - b*b/4, b=b, s=other(b))
      return
    end if
    b = root(mifflin_end, 0.0_dp, 0.0_dp, 1.0_dp)
    ends = b*b/4 - b - other(b)
    if (mod(n, 2) == 1) then
      solution = mifflin_t(minimum=ends - 0.25_dp - (n - 3)*sqrt(0.5_dp), b=b, s=sqrt(0.5_dp))
    else
      k = n/2 - 2
      s = root(mifflin_middle, k, 0.0_dp, 1.0_dp)
      solution = mifflin_t(minimum=ends + (s*s - 1)/2 - (k + 1)*s - k*other(s), b=b, s=s)
    end if
  end function mifflin

  !> From (5, 4) on, each entry is the root near 4 of the second residual of its term.
  pure function head_of_11() result(x)
    real(dp) :: x(head_length)

    integer :: i

    x(:2) = [5, 4]
    do i = 3, head_length
      x(i) = root(link_of_11, x(i - 1), 3.0_dp, 5.0_dp)
    end do
  end function head_of_11

  !> F at that point, in constant time: the terms beyond the head equal its last.
  pure real(dp) function best_value_of_11(n) result(f)
    integer, intent(in) :: n

    real(dp) :: x(head_length), terms(head_length)
    integer :: length

    x = head_of_11()
    length = min(n, head_length)
    associate (u => x(:length - 1), v => x(2:length))
      terms(:length - 1) = abs(u + v*((5 - v)*v - 2) - 13) + abs(u + v*((1 + v)*v - 14) - 29)
    end associate
    terms(length) = (n - length)*terms(length - 1)
    f = accurate_sum(terms(:length))
  end function best_value_of_11

  !> All entries of the minimiser of TEST29 13 are equal, and the first of each window's four residuals vanishes.
  pure real(dp) function entry_of_13()
    entry_of_13 = root(window_of_13, 0.0_dp, 1.0_dp, 2.0_dp)
  end function entry_of_13

  !> Residual k of a window whose entries all equal c > 0.
  pure real(dp) function residual_of_13(k, c)
    integer, intent(in) :: k
    real(dp), intent(in) :: c

    real(dp), parameter :: y(4) = [-14.4_dp, -6.8_dp, -4.2_dp, -3.2_dp]
    integer :: i

    residual_of_13 = accurate_sum([y(k), (real(i*i, dp)/k*c**(10.0_dp/(i*k)), i=1, 3)])
  end function residual_of_13

  !> Where an equation with the parameter a changes from negative to positive, by bisection to the last bit.
  pure real(dp) function root(equation, a, lowest, highest) result(t)
    integer, intent(in) :: equation
    real(dp), intent(in) :: a, lowest, highest

    real(dp) :: low, high, residual

    low = lowest
    high = highest
    do
      t = (low + high)/2
      if (t <= low .or. t >= high) return
      select case (equation)
      case (mifflin_of_4)
        residual = 2*t/other(t) - 1 - t/2
      case (mifflin_end)
        residual = t/2 - 1 + t/other(t)
      case (mifflin_middle)
        residual = t - (a + 1) + a*t/other(t)
      case (link_of_11)
        residual = a + t*((1 + t)*t - 14) - 29
      case default
        residual = residual_of_13(1, t)
      end select
      if (residual < 0) then
        low = t
      else
        high = t
      end if
    end do
  end function root

  !> It adds up the rounding errors too, each of which Knuth's two-sum gives exactly.
  pure real(dp) function accurate_sum(terms) result(total)
    real(dp), intent(in) :: terms(:)

    real(dp) :: errors, before, added
    integer :: i

    total = 0
    errors = 0
    do i = 1, size(terms)
      before = total
      total = before + terms(i)
      added = total - before
      errors = errors + ((before - (total - added)) + (terms(i) - added))
    end do
    total = total + errors
  end function accurate_sum

end module lvtest_minima
