!> What the entry points of one link library have in common. EDITION is original, toms811 or corrected.
!>
!> They are external subroutines with the Fortran 77 calling convention. Each has a file, and so an object, to itself:
!> a driver may keep some of its own, and take the others from the static library.
#ifndef EDITION
#define EDITION original
#endif

module lvtest_linked
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp
  use lvtest_problem, only: test06, test19, test22, linked => EDITION
  use lvtest_routines, only: initiate, initiate_constrained, value, gradient, hessian
  implicit none(type, external)
  private
  public :: dp, linked, test06, test19, test22, initiate, initiate_constrained, value, gradient, hessian
  public :: routed, route, after_initiation

  integer :: what, collection  ! only give the implied loops their type
  !> The edition, the collection and the kind of output in one number, so that all arguments travel in registers.
  integer(c_int), parameter :: route(value:hessian, test06:test22) = reshape( &
    [((linked + 4*(what + 4*collection), what=value, hessian), collection=test06, test22)], [3, test22 - test06 + 1])

  interface
    !> In src/c/dispatch/routes.c.
    pure subroutine routed(n, ka, x, output, next, route) bind(c, name="lvtest_routed")
      import :: c_int, dp
      implicit none(type, external)
      integer(c_int), value :: n, ka, next, route
      real(dp), intent(in) :: x(*)
      real(dp), intent(out) :: output(*)
    end subroutine routed

    !> In src/c/dispatch/initiations.c.
    subroutine after_initiation(edition, collection, next, n, ierr) bind(c, name="lvtest_after_initiation")
      import :: c_int
      implicit none(type, external)
      integer(c_int), value :: edition, collection, next, n, ierr
    end subroutine after_initiation
  end interface

end module lvtest_linked
