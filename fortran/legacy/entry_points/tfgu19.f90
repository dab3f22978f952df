subroutine tfgu19(n, x, g, next)
  use lvtest_linked, only: dp, routed, route, test19, gradient
  implicit none(type, external)
  integer, intent(in) :: n, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: g(*)
  call routed(n, 1, x, g, next, route(gradient, test19))
end subroutine tfgu19

!> A marker, for ../initiations.c.
subroutine lvtest_own_tfgu19()
  implicit none(type, external)
end subroutine lvtest_own_tfgu19
