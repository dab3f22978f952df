!> The L1 fit of the model of EVD61.
module lvtest_el_attar
  use lvtest_base, only: dp, side
  use lvtest_curves, only: evd61_terms, evd61_gradient
  use lvtest_curve_tables, only: evd61_grid, el_attar_t, el_attar_y
  use lvtest_grids, only: margin
  implicit none(type, external)
  private
  public :: el_attar

contains

  !> El-Attar (report 3.15): the sum of the absolute residuals of EVD61.
  pure subroutine el_attar(legacy_rounding, x, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(6)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(6), h(6, 6)

    integer, parameter :: m = size(el_attar_t)
    integer :: k
    real(dp) :: r(m), t, ct, st, et
    real(dp), dimension(1 - margin:m + margin) :: c, s, e

    call evd61_terms(legacy_rounding, present(g), evd61_grid, el_attar_t, el_attar_y, x, 1, m, r, c, s, e)
    f = sum(abs(r))
    if (.not. present(g)) return
    r = side(r)
    do k = 1, m
      g = g + r(k)*evd61_gradient(el_attar_t(k), x, c(k), s(k), e(k))
    end do
    if (.not. present(h)) return
    do k = 1, m  ! the Hessians of evd61, but with x last in each product, as in the original
      t = el_attar_t(k)
      ct = r(k)*c(k)*t
      st = r(k)*s(k)*t
      et = r(k)*e(k)*t
      h(1, 2:4) = h(1, 2:4) - [ct, st, r(k)*s(k)]
      h(2, 2:4) = h(2, 2:4) + [ct*t, st*t, st]*x(1)
      h(3, 3:4) = h(3, 3:4) - [ct*t, ct]*x(1)
      h(4, 4) = h(4, 4) - r(k)*c(k)*x(1)
      h(5:6, 6) = h(5:6, 6) + [-et, et*t*x(5)]
    end do
  end subroutine el_attar

end module lvtest_el_attar
