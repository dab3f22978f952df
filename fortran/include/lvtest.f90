!> Explicit interfaces of the link library's routines, so that the compiler checks a driver's calls. Optional.
!>
!> lvtest.mod is made from this file, and only a gfortran of the same module format reads it. With any other compiler,
!> compile this file along with the driver.
module lvtest
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private
  public :: tiud06, tafu06, tagu06, tahd06, tiud19, tffu19, tfgu19, tfhd19, tild22, eild22, tafu22, tagu22, tahd22

  interface
    subroutine tiud06(n, na, x, fmin, xmax, next, iext, ierr)
      import :: real64
      implicit none
      integer, intent(inout) :: n, na, iext
      real(real64), intent(inout) :: x(*), fmin, xmax
      integer, intent(in) :: next
      integer, intent(out) :: ierr
    end subroutine tiud06

    pure subroutine tafu06(n, ka, x, fa, next)
      import :: real64
      implicit none
      integer, intent(in) :: n, ka, next
      real(real64), intent(in) :: x(n)
      real(real64), intent(out) :: fa
    end subroutine tafu06

    pure subroutine tagu06(n, ka, x, ga, next)
      import :: real64
      implicit none
      integer, intent(in) :: n, ka, next
      real(real64), intent(in) :: x(n)
      real(real64), intent(out) :: ga(n)
    end subroutine tagu06

    pure subroutine tahd06(n, ka, x, ha, next)
      import :: real64
      implicit none
      integer, intent(in) :: n, ka, next
      real(real64), intent(in) :: x(n)
      real(real64), intent(out) :: ha(n*(n + 1)/2)
    end subroutine tahd06

    subroutine tiud19(n, x, fmin, xmax, next, ierr)
      import :: real64
      implicit none
      integer, intent(inout) :: n
      real(real64), intent(inout) :: x(*), fmin, xmax
      integer, intent(in) :: next
      integer, intent(out) :: ierr
    end subroutine tiud19

    pure subroutine tffu19(n, x, f, next)
      import :: real64
      implicit none
      integer, intent(in) :: n, next
      real(real64), intent(in) :: x(n)
      real(real64), intent(out) :: f
    end subroutine tffu19

    pure subroutine tfgu19(n, x, g, next)
      import :: real64
      implicit none
      integer, intent(in) :: n, next
      real(real64), intent(in) :: x(n)
      real(real64), intent(out) :: g(n)
    end subroutine tfgu19

    pure subroutine tfhd19(n, x, h, next)
      import :: real64
      implicit none
      integer, intent(in) :: n, next
      real(real64), intent(in) :: x(n)
      real(real64), intent(out) :: h(n*(n + 1)/2)
    end subroutine tfhd19

    subroutine tild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
      import :: real64
      implicit none
      integer, intent(inout) :: n, na, nb, nc, ix(*), ic(*), iext
      real(real64), intent(inout) :: x(*), xl(*), xu(*), cl(*), cu(*), cg(*), fmin, xmax
      integer, intent(in) :: next
      integer, intent(out) :: ierr
    end subroutine tild22
  end interface

  procedure(tild22) :: eild22
  procedure(tafu06) :: tafu22
  procedure(tagu06) :: tagu22
  procedure(tahd06) :: tahd22

end module lvtest
