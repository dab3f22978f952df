subroutine tffu19(n, x, f, next)
  use lvtest_linked, only: dp, routed, route, test19, value
  implicit none(type, external)
  integer, intent(in) :: n, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: f(1)
  call routed(n, 1, x, f, next, route(value, test19))
end subroutine tffu19

!> A marker, for ../initiations.c.
subroutine lvtest_own_tffu19()
  implicit none(type, external)
end subroutine lvtest_own_tffu19
