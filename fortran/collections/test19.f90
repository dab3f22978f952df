!> TEST19: general nonsmooth problems (section 3 of the report).
!>
!> A function that is the first largest of m pieces is listed with that m. The others have one piece, F itself.
module lvtest_test19
  use lvtest_base, only: dp, first_largest
  use lvtest_colville, only: colville1, shell_dual
  use lvtest_composites, only: rosenbrock, wolfe, hs78, l1hilb
  use lvtest_distances, only: steiner2, steiner2_start
  use lvtest_el_attar, only: el_attar
  use lvtest_gill, only: gill
  use lvtest_planar, only: cb, dem, ql, circle, mifflin2, crescent
  use lvtest_problem, only: sizes_t, no_problem, setup_t
  use lvtest_quadratics, only: shor, maxquad, squares, magnitudes, goffin, hilbert
  use lvtest_rosen_suzuki, only: rosen_suzuki_max
  use lvtest_test06, only: test06_define, t06_evd61
  use lvtest_tr48, only: tr48
  implicit none(type, external)
  private
  public :: test19_define, test19_pieces, test19_is_flat

  ! NEXT, the number of each problem.
  integer, parameter, public :: &
    t19_rosenbrock = 1, t19_crescent = 2, t19_cb2 = 3, t19_cb3 = 4, t19_dem = 5, &
    t19_ql = 6, t19_lq = 7, t19_mifflin1 = 8, t19_mifflin2 = 9, t19_wolfe = 10, &
    t19_rosen_suzuki = 11, t19_shor = 12, t19_colville1 = 13, t19_hs78 = 14, t19_el_attar = 15, &
    t19_maxquad = 16, t19_gill = 17, t19_steiner2 = 18, t19_maxq = 19, t19_maxl = 20, &
    t19_tr48 = 21, t19_goffin = 22, t19_mxhilb = 23, t19_l1hilb = 24, t19_shell_dual = 25

contains

  !> Each problem's sizes and, if s is present, what its initiation returns.
  pure subroutine test19_define(next, sizes, s)
    integer, value :: next
    type(sizes_t), intent(out) :: sizes
    type(setup_t), intent(inout), optional :: s  !! arrives with its defaults

    integer :: i
    real(dp), parameter :: max_start(20) = [(merge(i, -i, i <= 10), i=1, 20)]
    type(sizes_t) :: unused

    select case (next)
    case (t19_rosenbrock)
      sizes = sizes_t(n=2, m=1)
      if (.not. present(s)) return
      s%x(:2) = [-1.2_dp, 1.0_dp]
      s%fmin = 0
    case (t19_crescent)
      sizes = sizes_t(n=2, m=1)
      if (.not. present(s)) return
      s%x(:2) = [-1.5_dp, 2.0_dp]
      s%fmin = 0
    case (t19_cb2)
      sizes = sizes_t(n=2, m=3)
      if (.not. present(s)) return
      s%x(:2) = [1.0_dp, -0.1_dp]
      s%fmin = 0
    case (t19_cb3)
      sizes = sizes_t(n=2, m=3)
      if (.not. present(s)) return
      s%x = 2
      s%fmin = 0
    case (t19_dem)
      sizes = sizes_t(n=2, m=3)
      if (present(s)) s%x = 1
    case (t19_ql)
      sizes = sizes_t(n=2, m=3)
      if (.not. present(s)) return
      s%x(:2) = [-1, 5]
      s%fmin = 0
    case (t19_lq)
      sizes = sizes_t(n=2, m=2)
      if (present(s)) s%x = -0.5_dp
    case (t19_mifflin1)
      sizes = sizes_t(n=2, m=1)
      if (present(s)) s%x(:2) = [0.8_dp, 0.6_dp]
    case (t19_mifflin2)
      sizes = sizes_t(n=2, m=1)
      if (present(s)) s%x = -1
    case (t19_wolfe)
      sizes = sizes_t(n=2, m=1)
      if (present(s)) s%x(:2) = [3, 2]
    case (t19_rosen_suzuki)
      sizes = sizes_t(n=4, m=1)
      if (present(s)) s%x = 0
    case (t19_shor)
      sizes = sizes_t(n=5, m=10)
      if (.not. present(s)) return
      s%x(5) = 1
      s%fmin = 0
    case (t19_colville1)
      sizes = sizes_t(n=5, m=1)
      if (present(s)) s%x(5) = 1
    case (t19_hs78)
      sizes = sizes_t(n=5, m=1)
      if (.not. present(s)) return
      s%x(:5) = [real(dp) :: -2, 1.5_dp, 2, -1, -1]
      s%xmax = 1
    case (t19_el_attar)
      sizes = sizes_t(n=6, m=1)
      if (.not. present(s)) return
      call test06_define(t06_evd61, unused, s)
      s%fmin = 0
      s%xmax = 2
    case (t19_maxquad)
      sizes = sizes_t(n=10, m=5)
      if (present(s)) s%x = 1
    case (t19_gill)
      sizes = sizes_t(n=10, m=3)
      if (.not. present(s)) return
      s%x = -0.1_dp
      s%fmin = 0
      s%xmax = 10
    case (t19_steiner2)
      sizes = sizes_t(n=12, m=1)
      if (.not. present(s)) return
      s%x(:12) = steiner2_start()
      s%fmin = 0
    case (t19_maxq)
      sizes = sizes_t(n=20, m=20)
      if (.not. present(s)) return
      s%x(:20) = max_start
      s%fmin = 0
      s%xmax = 5
    case (t19_maxl)
      sizes = sizes_t(n=20, m=20)
      if (.not. present(s)) return
      s%x(:20) = max_start
      s%fmin = 0
      s%xmax = 10
    case (t19_tr48)
      sizes = sizes_t(n=48, m=1)
      if (present(s)) s%x = 0
    case (t19_goffin)
      sizes = sizes_t(n=50, m=1)
      if (.not. present(s)) return
      s%x = [(i - 25.5_dp, i=1, 50)]
      s%fmin = 0
      s%xmax = 10
    case (t19_mxhilb)
      sizes = sizes_t(n=50, m=50, absolute=.true.)
      if (.not. present(s)) return
      s%x = 1
      s%fmin = 0
      s%xmax = 5
    case (t19_l1hilb)
      sizes = sizes_t(n=50, m=1)
      if (.not. present(s)) return
      s%x = 1
      s%fmin = 0
    case (t19_shell_dual)
      sizes = sizes_t(n=15, m=1)
      if (.not. present(s)) return
      s%x = 1e-4_dp
      s%x(12) = 60
      s%fmin = 0
    case default
      sizes = no_problem
    end select
  end subroutine test19_define

  pure subroutine test19_pieces(next, legacy_rounding, n, x, first, last, f, g, h)
    integer, value :: next
    integer, intent(in) :: n, first, last
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: k

    ! Where k is chosen here, it comes from the equation of the kink, and not from comparing the rounded pieces.
    select case (next)
    case (t19_rosenbrock)
      call rosenbrock(x, f(1), g, h)
    case (t19_crescent)
      k = merge(1, 2, x(1)**2 + (x(2) - 1)**2 - 1 >= 0)
      call crescent(x, k, k, f, g, h)
    case (t19_cb2)
      call cb(2, x, first, last, f, g, h)
    case (t19_cb3)
      call cb(1, x, first, last, f, g, h)
    case (t19_dem)
      call dem(x, first, last, f, g, h)
    case (t19_ql)
      call ql(x, first, last, f, g, h)
    case (t19_lq)
      call circle(1.0_dp, [0.0_dp, 1.0_dp], x, first, last, f, g, h)
    case (t19_mifflin1)
      k = merge(1, 2, x(1)**2 + x(2)**2 - 1 < 0)
      call circle(0.0_dp, [0.0_dp, 20.0_dp], x, k, k, f, g, h)
    case (t19_mifflin2)
      call mifflin2(x, f(1), g, h)
    case (t19_wolfe)
      call wolfe(x, f(1), g, h)
    case (t19_rosen_suzuki)
      call rosen_suzuki_max(x, f(1), g, h)
    case (t19_shor)
      call shor(x, first, last, f, g, h)
    case (t19_colville1)
      call colville1(x, f(1), g, h)
    case (t19_hs78)
      call hs78(x, f(1), g, h)
    case (t19_el_attar)
      call el_attar(legacy_rounding, x, f(1), g, h)
    case (t19_maxquad)
      call maxquad(legacy_rounding, x, first, last, f, g, h)
    case (t19_gill)
      call gill(x, first, last, f, g, h)
    case (t19_steiner2)
      call steiner2(x, f, g, h)
    case (t19_maxq)
      call squares(1, n, x, first, last, f, g, h)
    case (t19_maxl)
      call magnitudes(n, x, first, last, f, g)
    case (t19_tr48)
      call tr48(x, f(1), g)
    case (t19_goffin)
      k = first_largest(n, x, .false.)
      call goffin(x, k, k, f, g)
    case (t19_mxhilb)
      call hilbert(legacy_rounding, n, x, first, last, f, g)
    case (t19_l1hilb)
      call l1hilb(legacy_rounding, n, x, f(1), g)
    case default  ! t19_shell_dual
      call shell_dual(x, f(1), g, h)
    end select
  end subroutine test19_pieces

  !> Whether F is piecewise linear, so that its Hessian is 0 whichever piece is active.
  pure logical function test19_is_flat(next)
    integer, value :: next
    test19_is_flat = any(next == [t19_maxl, t19_tr48, t19_goffin, t19_mxhilb, t19_l1hilb])
  end function test19_is_flat

end module lvtest_test19
