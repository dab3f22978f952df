subroutine tafu06(n, ka, x, fa, next)
  use lvtest_linked, only: dp, routed, route, test06, value
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: fa(1)
  call routed(n, ka, x, fa, next, route(value, test06))
end subroutine tafu06

!> A marker, for ../initiations.c.
subroutine lvtest_own_tafu06()
  implicit none(type, external)
end subroutine lvtest_own_tafu06
