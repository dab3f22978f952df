!> Loops over a batch of points, for the link libraries and the Python extension. dispatch/problems.h declares them.
module lvtest_for_c
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, i8, max_run
  use lvtest_evaluation, only: objective, pieces, active_piece
  use lvtest_problem, only: problem_t
  use lvtest_routines, only: value, gradient, hessian
  implicit none(type, external)
  private
  public :: values, subgradients, active_hessians, partials

contains

  !> F at each point. Python reaches this through src/c/python/specialised.c.
  pure subroutine values(p, points, x, f) bind(c, name="lvtest_any_values")
    type(problem_t), intent(in) :: p
    integer(c_int), intent(in) :: points
    real(dp), intent(in) :: x(p%n, points)
    real(dp), intent(out) :: f(points)

    integer :: i

    do i = 1, points
      call objective(p, x(:, i), f(i))
    end do
  end subroutine values

  !> Python reaches this through src/c/python/specialised.c.
  pure subroutine subgradients(p, points, x, f, g) bind(c, name="lvtest_any_subgradients")
    type(problem_t), intent(in) :: p
    integer(c_int), intent(in) :: points
    real(dp), intent(in) :: x(p%n, points)
    real(dp), intent(out) :: f(points), g(p%n, points)

    integer :: i

    do i = 1, points
      call active_piece(p, x(:, i), f(i), g(:, i))
    end do
  end subroutine subgradients

  pure subroutine active_hessians(p, points, x, h) bind(c, name="lvtest_active_hessians")
    type(problem_t), intent(in) :: p
    integer(c_int), intent(in) :: points
    real(dp), intent(in) :: x(p%n, points)
    real(dp), intent(out) :: h(p%n, p%n, points)

    integer :: i
    real(dp) :: f, g(p%n)

    do i = 1, points
      call active_piece(p, x(:, i), f, g, h(:, :, i))
    end do
  end subroutine active_hessians

  !> Values (order 0), gradients (1) or Hessians (2) of `wanted` pieces: those in `chosen`, counted from 0, if
  !> `listed` is 1, and else all.
  pure subroutine partials(order, listed, wanted, chosen, p, points, x, output) &
    bind(c, name="lvtest_any_partials")
    type(problem_t), intent(in) :: p
    integer(c_int), intent(in) :: order, listed, wanted, chosen(listed*wanted), points
    real(dp), intent(in) :: x(p%n, points)
    real(dp), intent(out) :: output(merge(1, p%n, order == value)*merge(p%n, 1, order == hessian)*1_i8, wanted, points)

    integer, parameter :: scratch_entries = 4096  ! limits the stack space for the gradients that Hessians need
    integer :: i, done, first, length, longest
    real(dp) :: f(max_run)

    longest = max_run
    if (order == hessian) longest = max(1, min(max_run, scratch_entries/p%n))
    do i = 1, points
      done = 0
      do while (done < wanted)
        first = done + 1
        length = min(longest, wanted - done)
        if (listed == 1) then
          first = chosen(done + 1) + 1
          length = consecutive(chosen(done + 1:done + length))
        end if
        associate (last => first + length - 1)
          select case (order)
          case (value)
            call pieces(p, x(:, i), first, last, output(:, done + 1:done + length, i))
          case (gradient)
            call pieces(p, x(:, i), first, last, f, output(:, done + 1:done + length, i))
          case default
            block
              real(dp) :: g(p%n, length)
              call pieces(p, x(:, i), first, last, f, g, output(:, done + 1:done + length, i))
            end block
          end select
        end associate
        done = done + length
      end do
    end do
  end subroutine partials

  !> How many leading entries count up by one.
  pure integer function consecutive(list) result(length)
    integer, intent(in) :: list(:)

    do length = 1, size(list) - 1
      if (list(length + 1) /= list(length) + 1) exit
    end do
  end function consecutive

end module lvtest_for_c
