!> Fills the tables that come from the C library's functions, once, as the library is loaded: see dispatch/startup.c.
!>
!> The compiler would round such a table correctly, where the C library, and so the original, may not.
module lvtest_startup
  use lvtest_curve_tables, only: fill_curve_tables
  use lvtest_exponentials, only: fill_polak3
  use lvtest_fits, only: fill_watson
  use lvtest_filters, only: fill_filter_tables
  use lvtest_gill, only: fill_gill
  use lvtest_quadratics, only: fill_maxquad
  implicit none(type, external)
  private
  public :: fill_tables, require_startup

  interface
    pure subroutine require_startup() bind(c, name="lvtest_require_startup")
      implicit none(type, external)
    end subroutine require_startup
  end interface

contains

  subroutine fill_tables() bind(c, name="lvtest_fill_tables")
    call fill_curve_tables()
    call fill_polak3()
    call fill_watson()
    call fill_filter_tables()
    call fill_gill()
    call fill_maxquad()
  end subroutine fill_tables

end module lvtest_startup
