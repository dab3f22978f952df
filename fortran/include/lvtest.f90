!> Explicit interfaces of the link library's routines, so that the compiler checks a driver's calls.
!>
!> lvtest.mod is made from this file, and only a gfortran of the same module format reads it. With any other compiler,
!> compile this file along with the driver.
module lvtest
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private
  public :: tiud06, tafu06, tagu06, tahd06, tiud19, tffu19, tfgu19, tfhd19, tild22, eild22, tafu22, tagu22, tahd22
  public :: lvtest_open, lvtest_open_edition, lvtest_close, lvtest_error
  public :: lvtest_n, lvtest_m, lvtest_absolute, lvtest_m_linear
  public :: lvtest_start, lvtest_bounds, lvtest_linear, lvtest_value, lvtest_subgradient, lvtest_value_and_subgradient
  public :: lvtest_partials, lvtest_jacobian, lvtest_components, lvtest_component_subgradients
  public :: lvtest_count, lvtest_id, lvtest_name, lvtest_f_opt, lvtest_f_published, lvtest_convex
  public :: lvtest_hessian, lvtest_hessians, lvtest_begin_run

  ! Problems by id, as lvtest.h describes them.
  ! C's rows are columns here: a Jacobian is g(n, m), the Hessians are h(n, n, m), and A is a(n, m_linear).
  interface
    integer(c_int) function lvtest_count() bind(c)
      import :: c_int
      implicit none
    end function lvtest_count

    !> k counts from 1.
    character(len=32) function lvtest_id(k)
      implicit none
      integer, intent(in) :: k
    end function lvtest_id

    integer function lvtest_open(id, n)
      implicit none
      character(len=*), intent(in) :: id
      integer, intent(in), optional :: n
    end function lvtest_open

    integer function lvtest_open_edition(id, n, edition)
      implicit none
      character(len=*), intent(in) :: id, edition
      integer, intent(in), optional :: n
    end function lvtest_open_edition

    character(len=200) function lvtest_error()
      implicit none
    end function lvtest_error

    subroutine lvtest_begin_run(p, label)
      implicit none
      integer, intent(in) :: p
      character(len=*), intent(in), optional :: label
    end subroutine lvtest_begin_run

    subroutine lvtest_close(p) bind(c)
      import :: c_int
      implicit none
      integer(c_int), value :: p
    end subroutine lvtest_close

    integer(c_int) function lvtest_n(p) bind(c)
      import :: c_int
      implicit none
      integer(c_int), value :: p
    end function lvtest_n

    integer(c_int) function lvtest_m(p) bind(c)
      import :: c_int
      implicit none
      integer(c_int), value :: p
    end function lvtest_m

    integer(c_int) function lvtest_absolute(p) bind(c)
      import :: c_int
      implicit none
      integer(c_int), value :: p
    end function lvtest_absolute

    integer(c_int) function lvtest_m_linear(p) bind(c)
      import :: c_int
      implicit none
      integer(c_int), value :: p
    end function lvtest_m_linear

    character(len=32) function lvtest_name(p)
      implicit none
      integer, intent(in) :: p
    end function lvtest_name

    real(c_double) function lvtest_f_opt(p) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
    end function lvtest_f_opt

    real(c_double) function lvtest_f_published(p) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
    end function lvtest_f_published

    integer(c_int) function lvtest_convex(p) bind(c)
      import :: c_int
      implicit none
      integer(c_int), value :: p
    end function lvtest_convex

    subroutine lvtest_start(p, x) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(out) :: x(*)
    end subroutine lvtest_start

    subroutine lvtest_bounds(p, lb, ub) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(out) :: lb(*), ub(*)
    end subroutine lvtest_bounds

    subroutine lvtest_linear(p, a, lb, ub) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(out) :: a(*), lb(*), ub(*)
    end subroutine lvtest_linear

    real(c_double) function lvtest_value(p, x) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
    end function lvtest_value

    real(c_double) function lvtest_value_and_subgradient(p, x, g) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: g(*)
    end function lvtest_value_and_subgradient

    subroutine lvtest_subgradient(p, x, g) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: g(*)
    end subroutine lvtest_subgradient

    subroutine lvtest_partials(p, x, f) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: f(*)
    end subroutine lvtest_partials

    subroutine lvtest_jacobian(p, x, g) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: g(*)
    end subroutine lvtest_jacobian

    subroutine lvtest_hessian(p, x, h) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: h(*)
    end subroutine lvtest_hessian

    subroutine lvtest_hessians(p, x, h) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: h(*)
    end subroutine lvtest_hessians

    subroutine lvtest_components(p, x, f) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: f(*)
    end subroutine lvtest_components

    subroutine lvtest_component_subgradients(p, x, g) bind(c)
      import :: c_int, c_double
      implicit none
      integer(c_int), value :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: g(*)
    end subroutine lvtest_component_subgradients
  end interface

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
