subroutine tagu06(n, ka, x, ga, next)
  use lvtest_linked, only: dp, routed, route, test06, gradient
  implicit none(type, external)
  integer, intent(in) :: n, ka, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: ga(*)
  call routed(n, ka, x, ga, next, route(gradient, test06))
end subroutine tagu06

!> A marker, for ../initiations.c.
subroutine lvtest_own_tagu06()
  implicit none(type, external)
end subroutine lvtest_own_tagu06
