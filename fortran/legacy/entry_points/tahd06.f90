subroutine tahd06(n, ka, x, ha, next)
  use lvtest_linked, only: dp, routed, route, test06, hessian
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: ha(*)
  call routed(n, ka, x, ha, next, route(hessian, test06))
end subroutine tahd06

!> A marker, for ../initiations.c.
subroutine lvtest_own_tahd06()
  implicit none(type, external)
end subroutine lvtest_own_tahd06
