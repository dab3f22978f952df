!> TEST19: general nonsmooth problems (section 3 of the report).
!>
!> A function that is the first largest of m pieces is listed with that m. The others have one piece, F itself.
module lvtest_test19
  use lvtest_base, only: dp, first_largest
  use lvtest_colville, only: colville1, shell_dual
  use lvtest_composites, only: rosenbrock, wolfe, hs78, el_attar, gill, l1hilb
  use lvtest_distances, only: steiner2, steiner2_start
  use lvtest_penalty, only: penalised, every
  use lvtest_planar, only: cb, dem, ql, circle, crescent
  use lvtest_problem, only: sizes_t, setup_t
  use lvtest_programmes, only: rosen_suzuki
  use lvtest_quadratics, only: shor, maxquad, squares, magnitudes, goffin, hilbert
  use lvtest_test06, only: test06_setup
  use lvtest_tr48, only: tr48
  implicit none(type, external)
  private
  public :: test19_sizes, test19_setup, test19_pieces

  type(sizes_t), parameter :: test19_sizes(25) = [ &
    sizes_t(2, 1), sizes_t(2, 1), sizes_t(2, 3), sizes_t(2, 3), sizes_t(2, 3), &
    sizes_t(2, 3), sizes_t(2, 2), sizes_t(2, 1), sizes_t(2, 1), sizes_t(2, 1), &
    sizes_t(4, 1), sizes_t(5, 10), sizes_t(5, 1), sizes_t(5, 1), sizes_t(6, 1), &
    sizes_t(10, 5), sizes_t(10, 3), sizes_t(12, 1), sizes_t(20, 20), sizes_t(20, 20), &
    sizes_t(48, 1), sizes_t(50, 1), sizes_t(50, 50, 1), sizes_t(50, 1), sizes_t(15, 1)]

contains

  pure function test19_setup(next) result(s)
    integer, intent(in) :: next
    type(setup_t) :: s

    integer :: i

    select case (next)
    case (1)
      s%x(:2) = [-1.2_dp, 1.0_dp]
    case (2)
      s%x(:2) = [-1.5_dp, 2.0_dp]
    case (3)
      s%x(:2) = [1.0_dp, -0.1_dp]
    case (4)
      s%x = 2
    case (5, 16, 23, 24)
      s%x = 1
    case (6)
      s%x(:2) = [-1, 5]
    case (7)
      s%x = -0.5_dp
    case (8)
      s%x(:2) = [0.8_dp, 0.6_dp]
    case (9)
      s%x = -1
    case (10)
      s%x(:2) = [3, 2]
    case (12, 13)
      s%x(5) = 1
    case (14)
      s%x(:5) = [real(dp) :: -2, 1.5_dp, 2, -1, -1]
    case (15)
      s = test06_setup(16)
    case (17)
      s%x = -0.1_dp
    case (18)
      s%x(:12) = steiner2_start()
    case (19, 20)
      s%x(:20) = [(merge(i, -i, i <= 10), i=1, 20)]
    case (22)
      s%x = [(i - 25.5_dp, i=1, 50)]
    case (25)
      s%x = 1e-4_dp
      s%x(12) = 60
    case default
      s%x = 0
    end select
    if (all(next /= [5, 7, 8, 9, 10, 11, 13, 14, 16, 21])) s%fmin = 0
    if (next == 14) s%xmax = 1
    if (next == 15) s%xmax = 2
    if (any(next == [19, 23])) s%xmax = 5
    if (any(next == [17, 20, 22])) s%xmax = 10
  end function test19_setup

  pure subroutine test19_pieces(next, n, x, first, last, f, g, h)
    integer, intent(in) :: next, n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    ! The weights of |x|^2 - 1 inside and outside the unit circle.
    real(dp), parameter :: mifflin(2, 8:9) = reshape([0.0_dp, 20.0_dp, 2 - 1.75_dp, 2 + 1.75_dp], [2, 2])
    integer :: k
    real(dp) :: c(4)

    ! Where k is chosen here, the choice rests on the kink's own equation and not on the rounded pieces.
    select case (next)
    case (1)
      call rosenbrock(x, f(1), g, h)
    case (2)
      k = merge(1, 2, x(1)**2 + (x(2) - 1)**2 - 1 >= 0)
      call crescent(x, k, k, f, g, h)
    case (3)
      call cb(2, x, first, last, f, g, h)
    case (4)
      call cb(1, x, first, last, f, g, h)
    case (5)
      call dem(x, first, last, f, g, h)
    case (6)
      call ql(x, first, last, f, g, h)
    case (7)
      call circle(1.0_dp, [0.0_dp, 1.0_dp], x, first, last, f, g, h)
    case (8, 9)
      k = merge(1, 2, x(1)**2 + x(2)**2 - 1 < 0)
      call circle(0.0_dp, mifflin(:, next), x, k, k, f, g, h)
    case (10)
      call wolfe(x, f(1), g, h)
    case (11)
      c(1) = 0
      call rosen_suzuki(n, x, 3, every(2:4), c(2:))
      k = first_largest(4, c, .false.)
      call penalised(rosen_suzuki, 10.0_dp, every, n, x, k, k, f, g, h)
    case (12)
      call shor(x, first, last, f, g, h)
    case (13)
      call colville1(x, f(1), g, h)
    case (14)
      call hs78(x, f(1), g, h)
    case (15)
      call el_attar(x, f(1), g, h)
    case (16)
      call maxquad(x, first, last, f, g, h)
    case (17)
      call gill(x, first, last, f, g, h)
    case (18)
      call steiner2(x, f, g, h)
    case (19)
      call squares(1, n, x, first, last, f, g, h)
    case (20)
      call magnitudes(n, x, first, last, f, g)
    case (21)
      call tr48(x, f(1), g)
    case (22)
      k = first_largest(n, x, .false.)
      call goffin(x, k, k, f, g)
    case (23)
      call hilbert(n, x, first, last, f, g)
    case (24)
      call l1hilb(n, x, f(1), g)
    case default
      call shell_dual(x, f(1), g, h)
    end select
  end subroutine test19_pieces

end module lvtest_test19
