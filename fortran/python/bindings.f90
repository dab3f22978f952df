!> What only the Python extension calls: the legacy calls with an edition argument.
!>
!> The Python layer has checked every argument.
module lvtest_bindings
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp
  use lvtest_problem, only: test19, test22, max_n, max_rows
  use lvtest_routines, only: initiate, initiate_constrained, evaluate
  implicit none(type, external)
  private
  public :: legacy_initiate, legacy_evaluate

contains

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
