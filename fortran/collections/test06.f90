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
  use lvtest_penalty, only: penalised, every
  use lvtest_planar, only: cb, wf, spiral
  use lvtest_problem, only: sizes_t, setup_t
  use lvtest_programmes, only: rosen_suzuki, polak6, wong1, wong2
  use lvtest_quadratics, only: evd52
  use lvtest_transformer, only: transformer
  implicit none(type, external)
  private
  public :: test06_sizes, test06_setup, test06_pieces

  type(sizes_t), parameter :: test06_sizes(25) = [ &
    sizes_t(2, 3), sizes_t(2, 3), sizes_t(2, 2), sizes_t(3, 6), sizes_t(4, 4), &
    sizes_t(4, 4), sizes_t(3, 21, 1), sizes_t(3, 15, 1), sizes_t(4, 11, 1), sizes_t(4, 20, 1), &
    sizes_t(4, 21, 1), sizes_t(4, 21, 1), sizes_t(4, 61, 1), sizes_t(5, 21, 1), sizes_t(5, 30, 1), &
    sizes_t(6, 51, 1), sizes_t(6, 11), sizes_t(9, 41, 1), sizes_t(7, 5), sizes_t(10, 9), &
    sizes_t(20, 18), sizes_t(10, 2), sizes_t(11, 10), sizes_t(20, 31, 1), sizes_t(11, 65, 1)]

contains

  pure function test06_setup(next) result(s)
    integer, intent(in) :: next
    type(setup_t) :: s

    select case (next)
    case (1)
      s%x = 2
    case (2)
      s%x(:2) = [3, 1]
    case (3)
      s%x(:2) = [1.41831_dp, -4.79462_dp]
    case (4, 7, 8, 11, 23)
      s%x = 1
    case (9)
      s%x(:4) = [0.25_dp, 0.39_dp, 0.415_dp, 0.39_dp]
    case (10)
      s%x(:4) = [25, 5, -5, -1]
    case (12)
      s%x(:4) = [1, 1, -3, -1]
    case (13)
      s%x(:4) = [1, 1, 10, 1]
    case (14)
      s%x(1) = 0.5_dp
    case (15)
      s%x(:5) = [0, -1, 10, 1, 10]
    case (16)
      s%x(:6) = [2, 2, 7, 0, -2, 1]
    case (17)
      s%x(:6) = [8, 15, 12, 30, 8, 60]/10.0_dp
    case (18)
      s%x(:9) = [0, 100, 0, -15, 0, -68, 0, -72, 37]/100.0_dp
    case (19)
      s%x(:7) = [1, 2, 0, 4, 0, 1, 1]
    case (20, 21)
      s%x(:20) = [2, 3, 5, 5, 1, 2, 7, 3, 6, 10, 2, 2, 6, 15, 1, 2, 1, 2, 1, 3]
    case (22)
      s%x = 0.1_dp
      s%x(1) = 100
    case (25)
      s%x(:11) = [130, 65, 65, 70, 60, 300, 500, 700, 200, 450, 550]/100.0_dp
      s%xmax = 10
    case default
      s%x = 0
    end select
  end function test06_setup

  pure subroutine test06_pieces(next, n, x, first, last, f, g, h)
    integer, intent(in) :: next, n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    select case (next)
    case (1)
      call cb(2, x, first, last, f, g, h)
    case (2)
      call wf(x, first, last, f, g, h)
    case (3)
      call spiral(x, first, last, f, g, h)
    case (4)
      call evd52(x, first, last, f, g, h)
    case (5)
      call penalised(rosen_suzuki, 10.0_dp, every, n, x, first, last, f, g, h)
    case (6)
      call polak6(x, first, last, f, g, h)
    case (7)
      call pbc3(pbc3_grid, pbc3_t(first:), pbc3_y(first:), x, first, last, f, g, h)
    case (8)
      call bard(x, first, last, f, g, h)
    case (9)
      call kowalik_osborne(x, first, last, f, g, h)
    case (10)
      call davidon2(davidon_t(first:), davidon_exp(first:), davidon_sin(first:), davidon_cos(first:), &
                    x, first, last, f, g, h)
    case (11)
      call oet5(oet5_t(first:), oet5_y(first:), x, first, last, f, g, h)
    case (12)
      call oet6(oet6_grid, oet6_t(first:), oet6_y(first:), x, first, last, f, g, h)
    case (13)
      call gamma_fit(x, first, last, f, g, h)
    case (14)
      call exp_ratio(exp_t(first:), exp_y(first:), x, first, last, f, g, h)
    case (15)
      call pbc1(pbc1_t(first:), pbc1_y(first:), x, first, last, f, g, h)
    case (16)
      call evd61(evd61_grid, evd61_t(first:), evd61_y(first:), x, first, last, f, g, h)
    case (17)
      call transformer(x, first, last, f, g, h)
    case (18)
      call filter(x, first, last, f, g, h)
    case (19)
      call penalised(wong1, 10.0_dp, every, n, x, first, last, f, g, h)
    case (20, 21)
      call penalised(wong2, 10.0_dp, every, n, x, first, last, f, g, h)
    case (22)
      call polak2(polak2_weights, 2.0_dp, n, x, first, last, f, g, h)
    case (23)
      call polak3(polak3_weights, x, first, last, f, g, h)
    case (24)
      call watson(n, x, first, last, f, g, h)
    case default
      call osborne2(x, first, last, f, g, h)
    end select
  end subroutine test06_pieces

end module lvtest_test06
