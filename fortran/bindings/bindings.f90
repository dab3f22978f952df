!> What the Python extension calls: loops over a batch of points, and the legacy calls with an edition argument.
!>
!> The Python layer has checked every argument. It hands over large batches in parts.
module lvtest_bindings
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, i8, max_run
  use lvtest_evaluation, only: pieces, active_piece
  use lvtest_problem, only: problem_t, test19, test22, max_n, max_rows
  use lvtest_routines, only: initiate, initiate_constrained, evaluate, value, gradient, hessian
  implicit none(type, external)
  private
  public :: subgradients, active_hessians, partials, legacy_initiate, legacy_evaluate

contains

  !> Python reaches this through specialised.c.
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
  pure subroutine partials(order, listed, wanted, chosen, p, points, x, output) bind(c, name="lvtest_partials")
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

  !> Any of the three initiations. counts is (n, na, nb, nc, iext, ierr), and limits is (fmin, xmax).
  pure subroutine legacy_initiate(edition, collection, next, counts, limits, x, ix, xl, xu, ic, cl, cu, cg) &
    bind(c, name="lvtest_legacy_initiate")
    integer(c_int), intent(in) :: edition, collection, next
    integer(c_int), intent(inout) :: counts(6), ix(max_n), ic(max_rows)
    real(dp), intent(inout) :: limits(2), x(max_n), xl(max_n), xu(max_n)
    real(dp), intent(inout) :: cl(max_rows), cu(max_rows), cg(max_n*max_rows)

    associate (n => counts(1), na => counts(2), nb => counts(3), nc => counts(4), iext => counts(5), &
               ierr => counts(6), fmin => limits(1), xmax => limits(2))
      select case (collection)
      case (test19)
        call initiate(edition, collection, next, n, x, fmin, xmax, ierr)
      case (test22)
        call initiate_constrained(edition, n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
      case default
        call initiate(edition, collection, next, n, x, fmin, xmax, ierr, na, iext)
      end select
    end associate
  end subroutine legacy_initiate

  pure subroutine legacy_evaluate(edition, collection, what, next, n, ka, x, length, output) &
    bind(c, name="lvtest_legacy_evaluate")
    integer(c_int), intent(in) :: edition, collection, what, next, n, ka, length
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: output(length)

    call evaluate(edition, collection, what, next, n, ka, x, output)
  end subroutine legacy_evaluate

end module lvtest_bindings
