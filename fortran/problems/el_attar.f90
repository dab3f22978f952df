!> The L1 fit of the model of EVD61.
module lvtest_el_attar
  use lvtest_base, only: dp, side, add_columns
  use lvtest_curves, only: evd61
  use lvtest_curve_tables, only: evd61_grid, evd61_t, evd61_y
  implicit none(type, external)
  private
  public :: el_attar

contains

  !> El-Attar (report 3.15): the sum of the absolute residuals of EVD61.
  pure subroutine el_attar(x, f, g, h)
    real(dp), intent(in) :: x(6)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(6), h(6, 6)

    real(dp) :: r(51), dr(6, 51), d2r(6, 6, 51)

    if (present(h)) then
      d2r = 0
      call evd61(evd61_grid, evd61_t, evd61_y, x, 1, 51, r, dr, d2r)
    else if (present(g)) then
      call evd61(evd61_grid, evd61_t, evd61_y, x, 1, 51, r, dr)
    else
      call evd61(evd61_grid, evd61_t, evd61_y, x, 1, 51, r)
    end if
    f = sum(abs(r))
    if (.not. present(g)) return
    r = side(r)
    call add_columns(6, 51, r, dr, g)
    if (present(h)) call add_columns(36, 51, r, d2r, h)
  end subroutine el_attar

end module lvtest_el_attar
