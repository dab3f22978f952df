!> The original's defects and special cases: how the editions `original` and `toms811` depart from the exact kernels,
!> and the capacity rules that all editions keep. docs/editions.md describes them for users.
module lvtest_editions
  use lvtest_base, only: dp
  use lvtest_curve_tables, only: pbc3_t, pbc1_t
  use lvtest_curves, only: pbc1_hessian
  use lvtest_dembo7, only: dembo7
  use lvtest_exponentials, only: equil
  use lvtest_problem, only: problem_t, setup_t, test19, toms811, label, in06, in19, in22
  use lvtest_registry, only: report_setup, report_pieces
  use lvtest_rosen_suzuki, only: polak6_u, polak6_chain
  use lvtest_rounded_transformer, only: rounded_transformer
  use lvtest_test06, only: t06_spiral, t06_evd52, t06_polak6, t06_pbc3, t06_oet6, t06_pbc1, t06_transformer, &
                           t06_wong2, t06_wong3, t06_polak2
  use lvtest_test19, only: t19_wolfe, t19_el_attar, t19_mxhilb, t19_l1hilb
  use lvtest_test22, only: t22_pentagon, t22_equil, t22_wong2, t22_wong3, t22_mad8, t22_dembo3, t22_dembo5, t22_dembo7
  implicit none(type, external)
  private
  public :: legacy_pieces, edition_setup, fit_capacity, na_demanded, stray_bounds

contains

  !> The pieces first..last as the editions `original` and `toms811` compute them.
  pure subroutine legacy_pieces(id, p, x, first, last, f, g, h)
    integer, value :: id  !! label(p)
    type(problem_t), intent(in) :: p
    integer, intent(in) :: first, last
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(p%n, first:last), h(p%n, p%n, first:last)

    if (id == in06 + t06_polak6) then  ! v = x2 - u^4 is differentiated as if it were x2 - 2 u^2
      call polak6_chain(-4*polak6_u(x), -4.0_dp, x, first, last, f, g, h)
    else if (id == in06 + t06_transformer) then
      call rounded_transformer(x, first, last, f, g, h)
    else if (id == in22 + t22_equil) then  ! 1/x_k for 1/x_i on the diagonal of the Hessian
      call equil(legacy_rounding=.true., exact=.false., x=x, first=first, last=last, f=f, g=g, h=h)
    else if (id == in22 + t22_dembo7 .and. p%edition == toms811) then  ! twice the printed weight
      call dembo7(2e3_dp, x, first, last, f, g, h)
    else
      call report_pieces(id, .true., p%n, x, first, last, f, g, h)
      if (present(h)) call add_hessian_defects(id, p, x, first, last, h)
    end if
  end subroutine legacy_pieces

  !> Turns exact Hessians into those that the original returns. Each wrong entry is deliberate.
  pure subroutine add_hessian_defects(id, p, x, first, last, h)
    integer, value :: id  !! label(p)
    type(problem_t), intent(in) :: p
    integer, intent(in) :: first, last
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(inout) :: h(p%n, p%n, first:last)

    integer :: k

    do k = first, last
      select case (id)
      case (in06 + t06_evd52)
        if (k == 5) h(1, 1, k) = 1.6_dp  ! for 12 x1 + 4
      case (in06 + t06_pbc3)
        h(2, 3, k) = pbc3_t(k)*h(2, 3, k)  ! a factor t too many
      case (in06 + t06_pbc1)  ! taken at -x4
        call pbc1_hessian(pbc1_t(k), [x(:3), -x(4), x(5)], h(:, :, k))
      case (in06 + t06_wong2, in06 + t06_wong3, in22 + t22_wong2, in22 + t22_wong3)
        if (k == 5) h(1, 1, k) = 12  ! for 22
      case (in19 + t19_wolfe)
        if (x(1) < 0) h(1, 1, k) = -72*x(1)**8  ! for -72 x1^7
        if (x(1) > abs(x(2))) then  ! exact, but the power overflows near the origin, as in the original
          h(:, :, k) = 720*(9*x(1)**2 + 16*x(2)**2)**(-1.5_dp)
          h(1, 1, k) = h(1, 1, k)*x(2)**2
          h(:, 2, k) = [-h(1, 2, k)*x(1)*x(2), h(2, 2, k)*x(1)**2]
        end if
      case (in19 + t19_el_attar)
        h(5, 5, k) = h(5, 6, k)  ! for 0
      case (in22 + t22_pentagon)
        if (k == 1) h(3, 4, k) = h(4, 4, k)  ! a copy of the wrong entry
      case default
        exit
      end select
    end do
  end subroutine add_hessian_defects

  pure function edition_setup(p) result(s)
    type(problem_t), intent(in) :: p
    type(setup_t) :: s

    s = report_setup(p)
    if (p%edition /= toms811) return
    if (label(p) == in06 + t06_spiral) s%xmax = 1
    if (label(p) == in06 + t06_oet6) s%xmax = 0.1_dp
    if (label(p) == in06 + t06_polak2) s%xmax = 10
  end function edition_setup

  !> The two Hilbert problems shrink to n = 30 where there is no room for 50.
  pure subroutine fit_capacity(p, capacity)
    type(problem_t), intent(inout) :: p
    integer, intent(in) :: capacity

    if (p%collection /= test19 .or. capacity >= p%n) return
    if (p%number /= t19_mxhilb .and. p%number /= t19_l1hilb) return
    p%n = 30
    p%m = min(p%m, p%n)
  end subroutine fit_capacity

  !> The capacity NA that initiation asks for: the three Dembo problems want more than they use.
  pure integer function na_demanded(p)
    type(problem_t), intent(in) :: p

    select case (label(p))
    case (in22 + t22_dembo3)
      na_demanded = 15
    case (in22 + t22_dembo5)
      na_demanded = 7
    case (in22 + t22_dembo7)
      na_demanded = 20
    case default
      na_demanded = p%m
    end select
  end function na_demanded

  !> MAD8 stores a lower bound for its free variables too.
  pure subroutine stray_bounds(p, xl)
    type(problem_t), intent(in) :: p
    real(dp), intent(inout) :: xl(p%n)

    if (label(p) == in22 + t22_mad8) xl(11:) = 0.5_dp
  end subroutine stray_bounds

end module lvtest_editions
