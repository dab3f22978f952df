!> TEST22: linearly constrained minimax problems (section 4 of the report).
module lvtest_test22
  use lvtest_base, only: dp, pi
  use lvtest_dembo7, only: dembo7
  use lvtest_distances, only: pentagon
  use lvtest_exponentials, only: equil
  use lvtest_filters, only: bp_filter, mad6
  use lvtest_hs114_dembo, only: hs114, dembo3, dembo5
  use lvtest_penalty, only: penalised, every
  use lvtest_planar, only: mad1, mad4
  use lvtest_problem, only: sizes_t, no_problem, setup_t, bound, add_row
  use lvtest_quadratics, only: mad8
  use lvtest_test06, only: test06_define, t06_wong3
  use lvtest_wong, only: wong2, wong2_minimax
  implicit none(type, external)
  private
  public :: test22_define, test22_pieces

  ! NEXT, the number of each problem.
  integer, parameter, public :: &
    t22_mad1 = 1, t22_mad2 = 2, t22_mad4 = 3, t22_mad5 = 4, t22_pentagon = 5, &
    t22_mad6 = 6, t22_equil = 7, t22_wong2 = 8, t22_wong3 = 9, t22_mad8 = 10, &
    t22_bp_filter = 11, t22_hs114 = 12, t22_dembo3 = 13, t22_dembo5 = 14, t22_dembo7 = 15

  ! Of the terms of Wong 2 and 3, the nonlinear ones stay in the penalty, and the linear ones become rows.
  integer, parameter :: wong_nonlinear(14) = [1, 2, 3, 4, 5, 8, 11, 12, 13, 14, 15, 16, 17, 18]
  integer, parameter :: wong_linear(4) = [6, 7, 9, 10]

contains

  !> Each problem's sizes and, if s is present, what its initiation returns.
  pure subroutine test22_define(next, sizes, s)
    integer, value :: next
    type(sizes_t), intent(out) :: sizes
    type(setup_t), intent(inout), optional :: s  !! arrives with its defaults

    real(dp), parameter :: one = 1, zero = 0
    integer :: i, j
    type(sizes_t) :: unused

    select case (next)
    case (t22_mad1)
      sizes = sizes_t(n=2, m=3)
      if (.not. present(s)) return
      s%x(:2) = [1, 2]
      call add_row(s, [1, 2], [one, one], lower=0.5_dp)
    case (t22_mad2)
      sizes = sizes_t(n=2, m=3)
      if (.not. present(s)) return
      s%x(:2) = [-2, -1]
      call add_row(s, [1, 2], [3*one, one], upper=-2.5_dp)
    case (t22_mad4)
      sizes = sizes_t(n=2, m=3)
      if (.not. present(s)) return
      s%x(:2) = [-one, 0.01_dp]
      s%xl(2) = 0.01_dp
      call add_row(s, [1, 2], [0.05_dp, -one], lower=-0.5_dp)
    case (t22_mad5)
      sizes = sizes_t(n=2, m=3)
      if (.not. present(s)) return
      s%x(:2) = [-1, 3]
      s%xl(2) = 0.01_dp
      call add_row(s, [1, 2], [-0.9_dp, one], lower=one)
    case (t22_pentagon)
      sizes = sizes_t(n=6, m=3)
      if (.not. present(s)) return
      s%x(:6) = [-1, 0, 0, -1, 1, 1]
      do i = 1, 5, 2
        do j = 0, 4
          call add_row(s, [i, i + 1], [sin(2*pi*j/5), cos(2*pi*j/5)], upper=one)
        end do
      end do
    case (t22_mad6)
      sizes = sizes_t(n=7, m=163, absolute=.true.)
      if (.not. present(s)) return
      s%x(:7) = [(i/2.0_dp, i=1, 7)]
      s%xl([1, 7]) = [0.4_dp, 3.5_dp]
      s%xu(7) = 3.5_dp
      do i = 1, 6
        call add_row(s, [i, i + 1], [-one, one], lower=0.4_dp)
      end do
      call add_row(s, [4, 6], [-one, one], one, one)
      s%fmin = 0
    case (t22_equil)
      sizes = sizes_t(n=8, m=8)
      if (.not. present(s)) return
      s%x = 0.125_dp
      s%xl(:8) = 1e-8_dp
      call add_row(s, every(:8), [(one, i=1, 8)], one, one)
    case (t22_wong2)
      sizes = sizes_t(n=10, m=6)
      if (.not. present(s)) return
      call test06_define(t06_wong3, unused, s)
      call add_wong_rows(s, rows=3)
    case (t22_wong3)
      sizes = sizes_t(n=20, m=14)
      if (.not. present(s)) return
      call test06_define(t06_wong3, unused, s)
      call add_wong_rows(s, rows=4)
    case (t22_mad8)
      sizes = sizes_t(n=20, m=38, absolute=.true.)
      if (.not. present(s)) return
      s%x = 100
      s%xl(:10) = 0.5_dp
      s%fmin = 0
    case (t22_bp_filter)
      sizes = sizes_t(n=9, m=124, absolute=.true.)
      if (.not. present(s)) return
      s%x(:9) = [0.398e-1_dp, 0.968e-4_dp, 0.103e-3_dp, 0.389e-1_dp, 1.01_dp, 0.968_dp, 1.03_dp, 0.988_dp, -11.6_dp]
      s%xl(:8) = 0
      do i = 1, 4
        call add_row(s, [i, i + 4], [1e4_dp, -one], lower=zero)
      end do
      s%fmin = 0
    case (t22_hs114)
      sizes = sizes_t(n=10, m=9)
      if (.not. present(s)) return
      s%x(:10) = [real(dp) :: 1745, 12000, 110, 3048, 1974, 89.2_dp, 92.8_dp, 8, 3.6_dp, 145]
      call bound(s, [real(dp) :: (1e-5_dp, i=1, 5), 85, 90, 3, 1.2_dp, 140], &
                 [real(dp) :: 2000, 16000, 120, 5000, 2000, 93, 95, 12, 4, 160])
      call add_row(s, [9, 10], [0.9_dp, 0.222_dp], upper=35.82_dp)
      call add_row(s, [9, 10], [1/0.9_dp, 0.222_dp], lower=35.82_dp)
      call add_row(s, [7, 10], [3*one, -0.99_dp], lower=133*one)
      call add_row(s, [7, 10], [3*one, -1/0.99_dp], upper=133*one)
      call add_row(s, [1, 4, 5], [-one, 1.22_dp, -one], zero, zero)
    case (t22_dembo3)
      sizes = sizes_t(n=7, m=13)
      if (.not. present(s)) return
      s%x(:7) = [1745, 110, 3048, 89, 92, 8, 145]
      call bound(s, [real(dp) :: 1, 1, 1, 85, 90, 3, 145], [real(dp) :: 2000, 120, 5000, 93, 95, 12, 162])
      call add_row(s, [5, 7], [0.022556_dp, -0.007595_dp], upper=one)
      call add_row(s, [1, 3], [-0.0005_dp, 0.00061_dp], upper=one)
    case (t22_dembo5)
      sizes = sizes_t(n=8, m=4)
      if (.not. present(s)) return
      s%x(:8) = [5000, 5000, 5000, 200, 350, 150, 225, 425]
      call bound(s, [real(dp) :: 100, 1000, 1000, (10, i=4, 8)], [(1e4_dp, i=1, 3), (1e3_dp, i=4, 8)])
      call add_row(s, [4, 6], 0.0025_dp*[1, 1], upper=one)
      call add_row(s, [4, 5, 7], 0.0025_dp*[-1, 1, 1], upper=one)
      call add_row(s, [5, 8], 0.01_dp*[-1, 1], upper=one)
    case (t22_dembo7)
      sizes = sizes_t(n=16, m=19)
      if (.not. present(s)) return
      s%x(:16) = [80, 83, 85, 87, 90, 10, 12, 19, 25, 29, 51200, 1310, 7180, 64000, 65000, 570]/100.0_dp
      call bound(s, [real(dp) :: (0.1_dp, i=1, 4), 0.9_dp, 1e-4_dp, (0.1_dp, i=7, 10), &
                     1, 1e-6_dp, 1, 500, 500, 1e-6_dp], &
                 [real(dp) :: (0.9_dp, i=1, 4), 1, 0.1_dp, (0.9_dp, i=7, 10), 10000, 5000, 5000, 10000, 10000, 5000])
      call add_row(s, [11, 12], 0.002_dp*[1, -1], upper=one)
    case default
      sizes = no_problem
    end select
  end subroutine test22_define

  !> A linear term c(x) <= 0 is the row grad(c)' x <= -c(0).
  pure subroutine add_wong_rows(s, rows)
    type(setup_t), intent(inout) :: s
    integer, intent(in) :: rows

    real(dp), parameter :: origin(20) = 0
    integer :: i
    real(dp) :: c(4), a(20, 4)

    a = 0
    call wong2(20, origin, 4, wong_linear, c, a)
    do i = 1, rows
      call add_row(s, every, a(:, i), upper=0 - c(i))
    end do
  end subroutine add_wong_rows

  pure subroutine test22_pieces(next, legacy_rounding, n, x, first, last, f, g, h)
    integer, value :: next
    integer, intent(in) :: n, first, last
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    select case (next)
    case (t22_mad1, t22_mad2)
      call mad1(x, first, last, f, g, h)
    case (t22_mad4, t22_mad5)
      call mad4(x, first, last, f, g, h)
    case (t22_pentagon)
      call pentagon(x, first, last, f, g, h)
    case (t22_mad6)
      call mad6(legacy_rounding, x, first, last, f, g, h)
    case (t22_equil)
      call equil(legacy_rounding, .true., x, first, last, f, g, h)
    case (t22_wong2, t22_wong3)
      call wong2_minimax(wong_nonlinear, n, x, first, last, f, g, h)
    case (t22_mad8)
      call mad8(n, x, first, last, f, g, h)
    case (t22_bp_filter)
      call bp_filter(legacy_rounding, x, first, last, f, g, h)
    case (t22_hs114)
      call hs114(x, first, last, f, g, h)
    case (t22_dembo3)
      call dembo3(x, first, last, f, g, h)
    case (t22_dembo5)
      call dembo5(x, first, last, f, g, h)
    case default  ! t22_dembo7
      call dembo7(1e3_dp, x, first, last, f, g, h)
    end select
  end subroutine test22_pieces

end module lvtest_test22
