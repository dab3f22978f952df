!> TEST22: linearly constrained minimax problems (section 4 of the report).
module lvtest_test22
  use lvtest_base, only: dp, pi
  use lvtest_distances, only: pentagon
  use lvtest_exponentials, only: equil
  use lvtest_filters, only: bp_filter, mad6
  use lvtest_penalty, only: penalised, every
  use lvtest_planar, only: mad1, mad4
  use lvtest_problem, only: sizes_t, setup_t, bound, add_row
  use lvtest_process, only: hs114, dembo3, dembo5, dembo7
  use lvtest_programmes, only: wong2
  use lvtest_quadratics, only: mad8
  use lvtest_test06, only: test06_setup
  implicit none(type, external)
  private
  public :: test22_sizes, test22_setup, test22_pieces

  type(sizes_t), parameter :: test22_sizes(15) = [ &
    sizes_t(2, 3), sizes_t(2, 3), sizes_t(2, 3), sizes_t(2, 3), sizes_t(6, 3), &
    sizes_t(7, 163, 1), sizes_t(8, 8), sizes_t(10, 6), sizes_t(20, 14), sizes_t(20, 38, 1), &
    sizes_t(9, 124, 1), sizes_t(10, 9), sizes_t(7, 13), sizes_t(8, 4), sizes_t(16, 19)]

  ! Of the terms of Wong 2 and 3, the nonlinear ones stay in the penalty, and the linear ones become rows.
  integer, parameter :: wong_nonlinear(14) = [1, 2, 3, 4, 5, 8, 11, 12, 13, 14, 15, 16, 17, 18]
  integer, parameter :: wong_linear(4) = [6, 7, 9, 10]

contains

  pure function test22_setup(next) result(s)
    integer, intent(in) :: next
    type(setup_t) :: s

    real(dp), parameter :: one = 1, zero = 0
    integer :: i, j

    select case (next)
    case (1)
      s%x(:2) = [1, 2]
      call add_row(s, [1, 2], [one, one], lower=0.5_dp)
    case (2)
      s%x(:2) = [-2, -1]
      call add_row(s, [1, 2], [3*one, one], upper=-2.5_dp)
    case (3)
      s%x(:2) = [-one, 0.01_dp]
      s%xl(2) = 0.01_dp
      call add_row(s, [1, 2], [0.05_dp, -one], lower=-0.5_dp)
    case (4)
      s%x(:2) = [-1, 3]
      s%xl(2) = 0.01_dp
      call add_row(s, [1, 2], [-0.9_dp, one], lower=one)
    case (5)
      s%x(:6) = [-1, 0, 0, -1, 1, 1]
      do i = 1, 5, 2
        do j = 0, 4
          call add_row(s, [i, i + 1], [sin(2*pi*j/5), cos(2*pi*j/5)], upper=one)
        end do
      end do
    case (6)
      s%x(:7) = [(i/2.0_dp, i=1, 7)]
      s%xl([1, 7]) = [0.4_dp, 3.5_dp]
      s%xu(7) = 3.5_dp
      do i = 1, 6
        call add_row(s, [i, i + 1], [-one, one], lower=0.4_dp)
      end do
      call add_row(s, [4, 6], [-one, one], one, one)
    case (7)
      s%x = 0.125_dp
      s%xl(:8) = 1e-8_dp
      call add_row(s, every(:8), [(one, i=1, 8)], one, one)
    case (8, 9)
      s = test06_setup(21)
      call add_wong_rows(s, merge(3, 4, next == 8))
    case (10)
      s%x = 100
      s%xl(:10) = 0.5_dp
    case (11)
      s%x(:9) = [0.398e-1_dp, 0.968e-4_dp, 0.103e-3_dp, 0.389e-1_dp, 1.01_dp, 0.968_dp, 1.03_dp, 0.988_dp, -11.6_dp]
      s%xl(:8) = 0
      do i = 1, 4
        call add_row(s, [i, i + 4], [1e4_dp, -one], lower=zero)
      end do
    case (12)
      s%x(:10) = [real(dp) :: 1745, 12000, 110, 3048, 1974, 89.2_dp, 92.8_dp, 8, 3.6_dp, 145]
      call bound(s, [real(dp) :: (1e-5_dp, i=1, 5), 85, 90, 3, 1.2_dp, 140], &
                 [real(dp) :: 2000, 16000, 120, 5000, 2000, 93, 95, 12, 4, 160])
      call add_row(s, [9, 10], [0.9_dp, 0.222_dp], upper=35.82_dp)
      call add_row(s, [9, 10], [1/0.9_dp, 0.222_dp], lower=35.82_dp)
      call add_row(s, [7, 10], [3*one, -0.99_dp], lower=133*one)
      call add_row(s, [7, 10], [3*one, -1/0.99_dp], upper=133*one)
      call add_row(s, [1, 4, 5], [-one, 1.22_dp, -one], zero, zero)
    case (13)
      s%x(:7) = [1745, 110, 3048, 89, 92, 8, 145]
      call bound(s, [real(dp) :: 1, 1, 1, 85, 90, 3, 145], [real(dp) :: 2000, 120, 5000, 93, 95, 12, 162])
      call add_row(s, [5, 7], [0.022556_dp, -0.007595_dp], upper=one)
      call add_row(s, [1, 3], [-0.0005_dp, 0.00061_dp], upper=one)
    case (14)
      s%x(:8) = [5000, 5000, 5000, 200, 350, 150, 225, 425]
      call bound(s, [real(dp) :: 100, 1000, 1000, (10, i=4, 8)], [(1e4_dp, i=1, 3), (1e3_dp, i=4, 8)])
      call add_row(s, [4, 6], 0.0025_dp*[1, 1], upper=one)
      call add_row(s, [4, 5, 7], 0.0025_dp*[-1, 1, 1], upper=one)
      call add_row(s, [5, 8], 0.01_dp*[-1, 1], upper=one)
    case default
      s%x(:16) = [80, 83, 85, 87, 90, 10, 12, 19, 25, 29, 51200, 1310, 7180, 64000, 65000, 570]/100.0_dp
      call bound(s, [real(dp) :: (0.1_dp, i=1, 4), 0.9_dp, 1e-4_dp, (0.1_dp, i=7, 10), &
                     1, 1e-6_dp, 1, 500, 500, 1e-6_dp], &
                 [real(dp) :: (0.9_dp, i=1, 4), 1, 0.1_dp, (0.9_dp, i=7, 10), 10000, 5000, 5000, 10000, 10000, 5000])
      call add_row(s, [11, 12], 0.002_dp*[1, -1], upper=one)
    end select
    if (any(next == [6, 10, 11])) s%fmin = 0
  end function test22_setup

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

  pure subroutine test22_pieces(next, n, x, first, last, f, g, h)
    integer, intent(in) :: next, n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    select case (next)
    case (1, 2)
      call mad1(x, first, last, f, g, h)
    case (3, 4)
      call mad4(x, first, last, f, g, h)
    case (5)
      call pentagon(x, first, last, f, g, h)
    case (6)
      call mad6(x, first, last, f, g, h)
    case (7)
      call equil(x, first, last, f, g, h)
    case (8, 9)
      call penalised(wong2, 10.0_dp, wong_nonlinear, n, x, first, last, f, g, h)
    case (10)
      call mad8(2.0_dp, n, x, first, last, f, g, h)
    case (11)
      call bp_filter(x, first, last, f, g, h)
    case (12)
      call penalised(hs114, 500.0_dp, every, n, x, first, last, f, g, h)
    case (13)
      call penalised(dembo3, 1e5_dp, every, n, x, first, last, f, g, h)
    case (14)
      call penalised(dembo5, 1e5_dp, every, n, x, first, last, f, g, h)
    case default
      call penalised(dembo7, 1e3_dp, every, n, x, first, last, f, g, h)
    end select
  end subroutine test22_pieces

end module lvtest_test22
