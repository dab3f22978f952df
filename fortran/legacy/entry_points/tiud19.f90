subroutine tiud19(n, x, fmin, xmax, next, ierr)
  use lvtest_linked, only: dp, linked, test19, initiate, after_initiation
  implicit none(type, external)
  integer, intent(inout) :: n
  real(dp), intent(inout) :: x(*), fmin, xmax
  integer, intent(in) :: next
  integer, intent(out) :: ierr
  call initiate(linked, test19, next, n, x, fmin, xmax, ierr)
  call after_initiation(linked, test19, next, n, ierr)
end subroutine tiud19
