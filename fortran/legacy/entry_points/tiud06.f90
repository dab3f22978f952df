subroutine tiud06(n, na, x, fmin, xmax, next, iext, ierr)
  use lvtest_linked, only: dp, linked, test06, initiate, after_initiation
  implicit none(type, external)
  integer, intent(inout) :: n, na, iext
  real(dp), intent(inout) :: x(*), fmin, xmax
  integer, intent(in) :: next
  integer, intent(out) :: ierr
  call initiate(linked, test06, next, n, x, fmin, xmax, ierr, na, iext)
  call after_initiation(linked, test06, next, n, ierr)
end subroutine tiud06
