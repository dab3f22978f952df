subroutine tafu22(n, ka, x, fa, next)
  use lvtest_linked, only: dp, routed, route, test22, value
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: fa(1)
  call routed(n, ka, x, fa, next, route(value, test22))
end subroutine tafu22

!> A marker, for ../initiations.c.
subroutine lvtest_own_tafu22()
  implicit none(type, external)
end subroutine lvtest_own_tafu22
