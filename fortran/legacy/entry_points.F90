!> The entry points of the link libraries: external subroutines with the Fortran 77 calling convention.
!>
!> This file is compiled once for each library, with EDITION set to original, toms811 or corrected.
#ifndef EDITION
#define EDITION original
#endif

module lvtest_linked
  use lvtest_base, only: dp
  use lvtest_problem, only: test06, test19, test22, linked => EDITION
  use lvtest_routines, only: initiate, initiate_constrained, evaluate, value, gradient, hessian
  implicit none(type, external)
  private
  public :: dp, linked, test06, test19, test22, initiate, initiate_constrained, evaluate, value, gradient, hessian
end module lvtest_linked

subroutine tiud06(n, na, x, fmin, xmax, next, iext, ierr)
  use lvtest_linked, only: dp, linked, test06, initiate
  implicit none(type, external)
  integer, intent(inout) :: n, na, iext
  real(dp), intent(inout) :: x(*), fmin, xmax
  integer, intent(in) :: next
  integer, intent(out) :: ierr
  call initiate(linked, test06, next, n, x, fmin, xmax, ierr, na, iext)
end subroutine tiud06

subroutine tafu06(n, ka, x, fa, next)
  use lvtest_linked, only: dp, linked, test06, evaluate, value
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: fa(1)
  call evaluate(linked, test06, value, next, n, ka, x, fa)
end subroutine tafu06

subroutine tagu06(n, ka, x, ga, next)
  use lvtest_linked, only: dp, linked, test06, evaluate, gradient
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: ga(*)
  call evaluate(linked, test06, gradient, next, n, ka, x, ga)
end subroutine tagu06

subroutine tahd06(n, ka, x, ha, next)
  use lvtest_linked, only: dp, linked, test06, evaluate, hessian
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: ha(*)
  call evaluate(linked, test06, hessian, next, n, ka, x, ha)
end subroutine tahd06

subroutine tiud19(n, x, fmin, xmax, next, ierr)
  use lvtest_linked, only: dp, linked, test19, initiate
  implicit none(type, external)
  integer, intent(inout) :: n
  real(dp), intent(inout) :: x(*), fmin, xmax
  integer, intent(in) :: next
  integer, intent(out) :: ierr
  call initiate(linked, test19, next, n, x, fmin, xmax, ierr)
end subroutine tiud19

subroutine tffu19(n, x, f, next)
  use lvtest_linked, only: dp, linked, test19, evaluate, value
  implicit none(type, external)
  integer, intent(in) :: n, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: f(1)
  call evaluate(linked, test19, value, next, n, 1, x, f)
end subroutine tffu19

subroutine tfgu19(n, x, g, next)
  use lvtest_linked, only: dp, linked, test19, evaluate, gradient
  implicit none(type, external)
  integer, intent(in) :: n, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: g(*)
  call evaluate(linked, test19, gradient, next, n, 1, x, g)
end subroutine tfgu19

subroutine tfhd19(n, x, h, next)
  use lvtest_linked, only: dp, linked, test19, evaluate, hessian
  implicit none(type, external)
  integer, intent(in) :: n, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: h(*)
  call evaluate(linked, test19, hessian, next, n, 1, x, h)
end subroutine tfhd19

subroutine tild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
  use lvtest_linked, only: dp, linked, initiate_constrained
  implicit none(type, external)
  integer, intent(inout) :: n, na, nb, nc, ix(*), ic(*), iext
  real(dp), intent(inout) :: x(*), xl(*), xu(*), cl(*), cu(*), cg(*), fmin, xmax
  integer, intent(in) :: next
  integer, intent(out) :: ierr
  call initiate_constrained(linked, n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
end subroutine tild22

!> TILD22 under the name that it has in the authors' own file.
subroutine eild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
  use lvtest_linked, only: dp, linked, initiate_constrained
  implicit none(type, external)
  integer, intent(inout) :: n, na, nb, nc, ix(*), ic(*), iext
  real(dp), intent(inout) :: x(*), xl(*), xu(*), cl(*), cu(*), cg(*), fmin, xmax
  integer, intent(in) :: next
  integer, intent(out) :: ierr
  call initiate_constrained(linked, n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
end subroutine eild22

subroutine tafu22(n, ka, x, fa, next)
  use lvtest_linked, only: dp, linked, test22, evaluate, value
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: fa(1)
  call evaluate(linked, test22, value, next, n, ka, x, fa)
end subroutine tafu22

subroutine tagu22(n, ka, x, ga, next)
  use lvtest_linked, only: dp, linked, test22, evaluate, gradient
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: ga(*)
  call evaluate(linked, test22, gradient, next, n, ka, x, ga)
end subroutine tagu22

subroutine tahd22(n, ka, x, ha, next)
  use lvtest_linked, only: dp, linked, test22, evaluate, hessian
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: ha(*)
  call evaluate(linked, test22, hessian, next, n, ka, x, ha)
end subroutine tahd22
