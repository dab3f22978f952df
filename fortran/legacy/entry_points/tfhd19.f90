subroutine tfhd19(n, x, h, next)
  use lvtest_linked, only: dp, routed, route, test19, hessian
  implicit none(type, external)
  integer, intent(in) :: n, next
  real(dp), intent(in) :: x(*)
  real(dp), intent(out) :: h(*)
  call routed(n, 1, x, h, next, route(hessian, test19))
end subroutine tfhd19

!> A marker, for ../initiations.c.
subroutine lvtest_own_tfhd19()
  implicit none(type, external)
end subroutine lvtest_own_tfhd19
