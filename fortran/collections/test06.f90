!> TEST06: unconstrained minimax problems (section 2 of the report).
module lvtest_test06
  use lvtest_base, only: dp
  use lvtest_curve_tables, only: pbc3_grid, pbc3_t, pbc3_y, davidon_t, davidon_exp, davidon_sin, davidon_cos, &
                                 oet5_t, oet5_y, oet6_grid, oet6_t, oet6_y, exp_t, exp_y, pbc1_t, pbc1_y, &
                                 evd61_grid, evd61_t, evd61_y
  use lvtest_curves, only: pbc3, davidon2, oet5, oet6, exp_ratio, pbc1, evd61
  use lvtest_exponentials, only: polak2, polak2_weights, polak3, polak3_weights
  use lvtest_filters, only: filter
  use lvtest_fits, only: bard, kowalik_osborne, gamma_fit, watson, osborne2
  use lvtest_penalty, only: every
  use lvtest_planar, only: cb2_expanded, wf, spiral
  use lvtest_problem, only: sizes_t, no_problem, setup_t
  use lvtest_quadratics, only: evd52
  use lvtest_rosen_suzuki, only: rosen_suzuki_minimax, polak6
  use lvtest_transformer, only: transformer
  use lvtest_wong, only: wong1_minimax, wong2_minimax
  implicit none(type, external)
  private
  public :: test06_define, test06_pieces

  ! NEXT, the number of each problem.
  integer, parameter, public :: &
    t06_cb2 = 1, t06_wf = 2, t06_spiral = 3, t06_evd52 = 4, t06_rosen_suzuki = 5, &
    t06_polak6 = 6, t06_pbc3 = 7, t06_bard = 8, t06_kowalik_osborne = 9, t06_davidon2 = 10, &
    t06_oet5 = 11, t06_oet6 = 12, t06_gamma = 13, t06_exp = 14, t06_pbc1 = 15, &
    t06_evd61 = 16, t06_transformer = 17, t06_filter = 18, t06_wong1 = 19, t06_wong2 = 20, &
    t06_wong3 = 21, t06_polak2 = 22, t06_polak3 = 23, t06_watson = 24, t06_osborne2 = 25

contains

  !> Each problem's sizes and, if s is present, what its initiation returns.
  pure subroutine test06_define(next, sizes, s)
    integer, value :: next
    type(sizes_t), intent(out) :: sizes
    type(setup_t), intent(inout), optional :: s  !! arrives with its defaults

    real(dp), parameter :: wong_start(20) = [2, 3, 5, 5, 1, 2, 7, 3, 6, 10, 2, 2, 6, 15, 1, 2, 1, 2, 1, 3]

    select case (next)
    case (t06_cb2)
      sizes = sizes_t(n=2, m=3)
      if (present(s)) s%x = 2
    case (t06_wf)
      sizes = sizes_t(n=2, m=3)
      if (present(s)) s%x(:2) = [3, 1]
    case (t06_spiral)
      sizes = sizes_t(n=2, m=2)
      if (present(s)) s%x(:2) = [1.41831_dp, -4.79462_dp]
    case (t06_evd52)
      sizes = sizes_t(n=3, m=6)
      if (present(s)) s%x = 1
    case (t06_rosen_suzuki)
      sizes = sizes_t(n=4, m=4)
      if (present(s)) s%x = 0
    case (t06_polak6)
      sizes = sizes_t(n=4, m=4)
      if (present(s)) s%x = 0
    case (t06_pbc3)
      sizes = sizes_t(n=3, m=21, absolute=.true.)
      if (present(s)) s%x = 1
    case (t06_bard)
      sizes = sizes_t(n=3, m=15, absolute=.true.)
      if (present(s)) s%x = 1
    case (t06_kowalik_osborne)
      sizes = sizes_t(n=4, m=11, absolute=.true.)
      if (present(s)) s%x(:4) = [0.25_dp, 0.39_dp, 0.415_dp, 0.39_dp]
    case (t06_davidon2)
      sizes = sizes_t(n=4, m=20, absolute=.true.)
      if (present(s)) s%x(:4) = [25, 5, -5, -1]
    case (t06_oet5)
      sizes = sizes_t(n=4, m=21, absolute=.true.)
      if (present(s)) s%x = 1
    case (t06_oet6)
      sizes = sizes_t(n=4, m=21, absolute=.true.)
      if (present(s)) s%x(:4) = [1, 1, -3, -1]
    case (t06_gamma)
      sizes = sizes_t(n=4, m=61, absolute=.true.)
      if (present(s)) s%x(:4) = [1, 1, 10, 1]
    case (t06_exp)
      sizes = sizes_t(n=5, m=21, absolute=.true.)
      if (present(s)) s%x(1) = 0.5_dp
    case (t06_pbc1)
      sizes = sizes_t(n=5, m=30, absolute=.true.)
      if (present(s)) s%x(:5) = [0, -1, 10, 1, 10]
    case (t06_evd61)
      sizes = sizes_t(n=6, m=51, absolute=.true.)
      if (present(s)) s%x(:6) = [2, 2, 7, 0, -2, 1]
    case (t06_transformer)
      sizes = sizes_t(n=6, m=11)
      if (present(s)) s%x(:6) = [8, 15, 12, 30, 8, 60]/10.0_dp
    case (t06_filter)
      sizes = sizes_t(n=9, m=41, absolute=.true.)
      if (present(s)) s%x(:9) = [0, 100, 0, -15, 0, -68, 0, -72, 37]/100.0_dp
    case (t06_wong1)
      sizes = sizes_t(n=7, m=5)
      if (present(s)) s%x(:7) = [1, 2, 0, 4, 0, 1, 1]
    case (t06_wong2)
      sizes = sizes_t(n=10, m=9)
      if (present(s)) s%x(:20) = wong_start
    case (t06_wong3)
      sizes = sizes_t(n=20, m=18)
      if (present(s)) s%x(:20) = wong_start
    case (t06_polak2)
      sizes = sizes_t(n=10, m=2)
      if (.not. present(s)) return
      s%x = 0.1_dp
      s%x(1) = 100
    case (t06_polak3)
      sizes = sizes_t(n=11, m=10)
      if (present(s)) s%x = 1
    case (t06_watson)
      sizes = sizes_t(n=20, m=31, absolute=.true.)
      if (present(s)) s%x = 0
    case (t06_osborne2)
      sizes = sizes_t(n=11, m=65, absolute=.true.)
      if (.not. present(s)) return
      s%x(:11) = [130, 65, 65, 70, 60, 300, 500, 700, 200, 450, 550]/100.0_dp
      s%xmax = 10
    case default
      sizes = no_problem
    end select
  end subroutine test06_define

  pure subroutine test06_pieces(next, legacy_rounding, n, x, first, last, f, g, h)
    integer, value :: next
    integer, intent(in) :: n, first, last
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    select case (next)
    case (t06_cb2)
      call cb2_expanded(x, first, last, f, g, h)
    case (t06_wf)
      call wf(x, first, last, f, g, h)
    case (t06_spiral)
      call spiral(x, first, last, f, g, h)
    case (t06_evd52)
      call evd52(x, first, last, f, g, h)
    case (t06_rosen_suzuki)
      call rosen_suzuki_minimax(x, first, last, f, g, h)
    case (t06_polak6)
      call polak6(x, first, last, f, g, h)
    case (t06_pbc3)
      call pbc3(legacy_rounding, pbc3_grid, pbc3_t(first:), pbc3_y(first:), x, first, last, f, g, h)
    case (t06_bard)
      call bard(x, first, last, f, g, h)
    case (t06_kowalik_osborne)
      call kowalik_osborne(x, first, last, f, g, h)
    case (t06_davidon2)
      call davidon2(davidon_t(first:), davidon_exp(first:), davidon_sin(first:), davidon_cos(first:), &
                    x, first, last, f, g, h)
    case (t06_oet5)
      call oet5(oet5_t(first:), oet5_y(first:), x, first, last, f, g, h)
    case (t06_oet6)
      call oet6(legacy_rounding, oet6_grid, oet6_t(first:), oet6_y(first:), x, first, last, f, g, h)
    case (t06_gamma)
      call gamma_fit(legacy_rounding, x, first, last, f, g, h)
    case (t06_exp)
      call exp_ratio(exp_t(first:), exp_y(first:), x, first, last, f, g, h)
    case (t06_pbc1)
      call pbc1(pbc1_t(first:), pbc1_y(first:), x, first, last, f, g, h)
    case (t06_evd61)
      call evd61(legacy_rounding, evd61_grid, evd61_t(first:), evd61_y(first:), x, first, last, f, g, h)
    case (t06_transformer)
      call transformer(legacy_rounding, x, first, last, f, g, h)
    case (t06_filter)
      call filter(legacy_rounding, x, first, last, f, g, h)
    case (t06_wong1)
      call wong1_minimax(x, first, last, f, g, h)
    case (t06_wong2, t06_wong3)
      call wong2_minimax(every, n, x, first, last, f, g, h)
    case (t06_polak2)
      call polak2(polak2_weights, 2.0_dp, n, x, first, last, f, g, h)
    case (t06_polak3)
      call polak3(legacy_rounding, polak3_weights, x, first, last, f, g, h)
    case (t06_watson)
      call watson(n, x, first, last, f, g, h)
    case default  ! t06_osborne2
      call osborne2(legacy_rounding, x, first, last, f, g, h)
    end select
  end subroutine test06_pieces

end module lvtest_test06
