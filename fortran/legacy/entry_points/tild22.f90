subroutine tild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
  use lvtest_linked, only: dp, linked, test22, initiate_constrained, after_initiation
  implicit none(type, external)
  integer, intent(inout) :: n, na, nb, nc, ix(*), ic(*), iext
  real(dp), intent(inout) :: x(*), xl(*), xu(*), cl(*), cu(*), cg(*), fmin, xmax
  integer, intent(in) :: next
  integer, intent(out) :: ierr
  call initiate_constrained(linked, n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
  call after_initiation(linked, test22, next, n, ierr)
end subroutine tild22
