!> The process-design problems HS114, Dembo 3 and Dembo 5 (report 4.12 to 4.14), under an exact penalty:
!> f_1 is the objective, and every other partial function is f_1 + w c, for one constraint c <= 0.
!>
!> Each piece starts as the objective, and its case adds the constraint. The constraints are factored, and the
!> products and quotients of their derivatives are ordered, as in the original.
module lvtest_hs114_dembo
  use lvtest_base, only: dp
  implicit none(type, external)
  private
  public :: hs114, dembo3, dembo5

contains

  !> The constraints come in pairs that bound one quantity from both sides: w is negative in the second of a pair.
  pure subroutine hs114(x, first, last, f, g, h)
    real(dp), intent(in) :: x(10)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(10, first:last), h(10, 10, first:last)

    real(dp), parameter :: weight = 500, a = 0.99_dp
    real(dp), parameter :: p(5) = [5.04_dp, 0.035_dp, 10.0_dp, 3.36_dp, -0.063_dp]
    real(dp), parameter :: b(3) = [1.12_dp, 0.13167_dp, -0.00667_dp], e(4) = [1.098_dp, -0.038_dp, 0.325_dp, 57.425_dp]
    integer :: k
    logical :: upper
    real(dp) :: objective, w, c, d

    objective = p(1)*x(1) + p(2)*x(2) + p(3)*x(3) + p(4)*x(5) + p(5)*x(4)*x(7)
    do k = first, last
      if (present(g)) then
        g(:5, k) = [p(1), p(2), p(3), p(5)*x(7), p(4)]
        g(7, k) = p(5)*x(4)
      end if
      if (present(h)) h(4, 7, k) = p(5)
      upper = .not. btest(k, 0)
      w = merge(weight, -weight, upper)
      select case (k)
      case (2, 3)
        ! x1 is factored out of two terms only, as in the original.
        f(k) = objective + w*(b(1)*x(1) + x(1)*x(8)*(b(2) + b(3)*x(8)) - merge(x(4)/a, a*x(4), upper))
        if (.not. present(g)) cycle
        g(1, k) = g(1, k) + w*(b(1) + x(8)*(b(2) + b(3)*x(8)))
        g(4, k) = g(4, k) + merge(-weight/a, weight*a, upper)  ! not w*(1/a): rounded as in the original
        g(8, k) = w*x(1)*(b(2) + 2*b(3)*x(8))
        if (.not. present(h)) cycle
        h(1, 8, k) = w*(b(2) + 2*b(3)*x(8))
        h(8, 8, k) = 2*w*x(1)*b(3)
      case (4, 5)
        f(k) = objective + w*(e(4) + x(8)*(e(1) + e(2)*x(8)) + e(3)*x(6) - merge(x(7)/a, a*x(7), upper))
        if (.not. present(g)) cycle
        g(6, k) = w*e(3)
        g(7, k) = g(7, k) + merge(-weight/a, weight*a, upper)
        g(8, k) = w*(e(1) + 2*e(2)*x(8))
        if (present(h)) h(8, 8, k) = 2*w*e(2)
      case (6, 7)
        d = x(4)*x(9) + 1000*x(3)
        f(k) = objective + w*(98000*x(3)/d - x(6))
        if (.not. present(g)) cycle
        c = 98000*w
        g(3, k) = g(3, k) + c*x(4)*x(9)/d**2
        g(4, k) = g(4, k) - c*x(3)*x(9)/d**2
        g(6, k) = -w
        g(9, k) = -c*x(3)*x(4)/d**2
        if (.not. present(h)) cycle
        h(3, 3, k) = -2000*c*x(4)*x(9)/d**3
        h(3, 4, k) = c*x(9)*(1000*x(3) - x(4)*x(9))/d**3
        h(4, 4, k) = 2*c*x(3)*x(9)**2/d**3
        h(3, 9, k) = c*x(4)*(1000*x(3) - x(4)*x(9))/d**3
        h(4, 9, k) = -c*x(3)*(1000*x(3) - x(4)*x(9))/d**3
        h(9, 9, k) = 2*c*x(3)*x(4)**2/d**3
      case (8, 9)
        c = x(2) + x(5)
        f(k) = objective + w*(c/x(1) - x(8))
        if (.not. present(g)) cycle
        g(1, k) = g(1, k) - w*c/x(1)**2
        g(2, k) = g(2, k) + w/x(1)
        g(5, k) = g(5, k) + w/x(1)
        g(8, k) = -w
        if (.not. present(h)) cycle
        h(1, 1, k) = 2*w*c/x(1)**3
        h(1, 2, k) = -w/x(1)**2
        h(1, 5, k) = h(1, 2, k)
      case default
        f(k) = objective
      end select
    end do
  end subroutine hs114

  pure subroutine dembo3(x, first, last, f, g, h)
    real(dp), intent(in) :: x(7)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(7, first:last), h(7, 7, first:last)

    real(dp), parameter :: w = 1e5_dp
    ! Numbered as in the report. The zeros stand for coefficients of the linear constraints.
    real(dp), parameter :: a(42) = [real(dp) :: &
      1.715_dp, 0.035_dp, 4.0565_dp, 10, 3000, -0.063_dp, 0.59553571e-2_dp, 0.88392857_dp, -0.1175625_dp, 1.1088_dp, &
      0.1303533_dp, -0.0066033_dp, 0.66173269e-3_dp, 0.17239878e-1_dp, -0.56595559e-2_dp, -0.19120592e-1_dp, &
      56.85075_dp, 1.08702_dp, 0.32175_dp, -0.03762_dp, 0.006198_dp, 2462.3121_dp, -25.125634_dp, 161.18996_dp, &
      5000, -489510, 44.333333_dp, 0.33_dp, 0, 0, 0, 0, 0.819672_dp, 0.819672_dp, 24500, -250, 0.10204082e-1_dp, &
      0.12244898e-4_dp, 0.0000625_dp, 0.0000625_dp, -0.00007625_dp, 1.22_dp]
    integer :: k
    real(dp) :: objective, s, t, p

    objective = a(1)*x(1) + a(2)*x(1)*x(6) + a(3)*x(3) + a(4)*x(2) + a(5) + a(6)*x(3)*x(5)
    do k = first, last
      if (present(g)) then
        g(:3, k) = [a(1) + a(2)*x(6), a(4), a(3) + a(6)*x(5)]
        g(5:6, k) = [a(6)*x(3), a(2)*x(1)]
      end if
      if (present(h)) then
        h(3, 5, k) = a(6)
        h(1, 6, k) = a(2)
      end if
      select case (k)
      case (2)
        f(k) = objective + w*(a(7)*x(6)**2 + a(8)*x(3)/x(1) + a(9)*x(6) - 1)
        if (.not. present(g)) cycle
        g(1, k) = g(1, k) - w*a(8)*x(3)/x(1)**2
        g(3, k) = g(3, k) + w*a(8)/x(1)
        g(6, k) = g(6, k) + w*(2*a(7)*x(6) + a(9))
        if (.not. present(h)) cycle
        h(1, 1, k) = 2*w*a(8)*x(3)/x(1)**3
        h(1, 3, k) = -w*a(8)/x(1)**2
        h(6, 6, k) = 2*w*a(7)
      case (3)
        s = a(10) + a(11)*x(6) + a(12)*x(6)**2
        f(k) = objective + w*(s*x(1)/x(3) - 1)
        if (.not. present(g)) cycle
        t = a(11) + 2*a(12)*x(6)
        g(1, k) = g(1, k) + w*s/x(3)
        g(3, k) = g(3, k) - w*s*x(1)/x(3)**2
        g(6, k) = g(6, k) + w*t*x(1)/x(3)
        if (.not. present(h)) cycle
        h(1, 3, k) = -w*s/x(3)**2
        h(3, 3, k) = 2*w*s*x(1)/x(3)**3
        h(1, 6, k) = h(1, 6, k) + w*t/x(3)
        h(3, 6, k) = -w*t*x(1)/x(3)**2
        h(6, 6, k) = 2*w*a(12)*x(1)/x(3)
      case (4)
        f(k) = objective + w*(a(13)*x(6)**2 + a(14)*x(5) + a(15)*x(4) + a(16)*x(6) - 1)
        if (.not. present(g)) cycle
        g(4, k) = w*a(15)
        g(5, k) = g(5, k) + w*a(14)
        g(6, k) = g(6, k) + w*(2*a(13)*x(6) + a(16))
        if (present(h)) h(6, 6, k) = 2*w*a(13)
      case (5)
        s = a(17) + a(18)*x(6) + a(19)*x(4) + a(20)*x(6)**2
        f(k) = objective + w*(s/x(5) - 1)
        if (.not. present(g)) cycle
        t = a(18) + 2*a(20)*x(6)
        g(4, k) = w*a(19)/x(5)
        g(5, k) = g(5, k) - w*s/x(5)**2
        g(6, k) = g(6, k) + w*t/x(5)
        if (.not. present(h)) cycle
        h(4, 5, k) = -w*a(19)/x(5)**2
        h(5, 5, k) = 2*w*s/x(5)**3
        h(5, 6, k) = -w*t/x(5)**2
        h(6, 6, k) = 2*w*a(20)/x(5)
      case (6, 10)  ! both hold (p/x4 + q) x2/x3
        p = merge(a(22), a(35), k == 6)
        s = p/x(4) + merge(a(23), a(36), k == 6)
        t = s*x(2)/x(3)
        if (k == 6) t = t + a(21)*x(7)
        f(k) = objective + w*(t - 1)
        if (.not. present(g)) cycle
        g(2, k) = g(2, k) + w*s/x(3)
        g(3, k) = g(3, k) - w*s*x(2)/x(3)**2
        g(4, k) = -w*p*x(2)/(x(3)*x(4)**2)
        if (k == 6) g(7, k) = w*a(21)
        if (.not. present(h)) cycle
        h(2, 3, k) = -w*s/x(3)**2
        h(3, 3, k) = 2*w*s*x(2)/x(3)**3
        h(2, 4, k) = -w*p/(x(3)*x(4)**2)
        h(3, 4, k) = w*p*x(2)/(x(3)*x(4))**2
        h(4, 4, k) = 2*w*p*x(2)/(x(3)*x(4)**3)
      case (7)
        s = a(25) + a(26)/x(4)
        t = a(24) + s*x(2)/x(3)
        f(k) = objective + w*(t/x(7) - 1)
        if (.not. present(g)) cycle
        g(2, k) = g(2, k) + w*s/(x(3)*x(7))
        g(3, k) = g(3, k) - w*s*x(2)/(x(3)**2*x(7))
        g(4, k) = -w*a(26)*x(2)/(x(3)*x(4)**2*x(7))
        g(7, k) = -w*t/x(7)**2
        if (.not. present(h)) cycle
        h(2, 3, k) = -w*s/(x(3)**2*x(7))
        h(3, 3, k) = 2*w*s*x(2)/(x(3)**3*x(7))
        h(2, 4, k) = -w*a(26)/(x(3)*x(4)**2*x(7))
        h(3, 4, k) = w*a(26)*x(2)/((x(3)*x(4))**2*x(7))
        h(4, 4, k) = 2*w*a(26)*x(2)/(x(3)*x(4)**3*x(7))
        h(2, 7, k) = -w*s/(x(3)*x(7)**2)
        h(3, 7, k) = w*s*x(2)/(x(3)*x(7))**2
        h(4, 7, k) = w*a(26)*x(2)/(x(3)*(x(4)*x(7))**2)
        h(7, 7, k) = 2*w*t/x(7)**3
      case (8)
        s = a(27) + a(28)*x(7)
        f(k) = objective + w*(s/x(5) - 1)
        if (.not. present(g)) cycle
        g(5, k) = g(5, k) - w*s/x(5)**2
        g(7, k) = w*a(28)/x(5)
        if (.not. present(h)) cycle
        h(5, 5, k) = 2*w*s/x(5)**3
        h(5, 7, k) = -w*a(28)/x(5)**2
      case (9)
        s = a(33)*x(1) + a(34)
        f(k) = objective + w*(s/x(3) - 1)
        if (.not. present(g)) cycle
        g(1, k) = g(1, k) + w*a(33)/x(3)
        g(3, k) = g(3, k) - w*s/x(3)**2
        if (.not. present(h)) cycle
        h(1, 3, k) = -w*a(33)/x(3)**2
        h(3, 3, k) = 2*w*s/x(3)**3
      case (11)
        s = a(37) + a(38)*x(3)/x(2)
        f(k) = objective + w*(s*x(4) - 1)
        if (.not. present(g)) cycle
        g(2, k) = g(2, k) - w*a(38)*x(3)*x(4)/x(2)**2
        g(3, k) = g(3, k) + w*a(38)*x(4)/x(2)
        g(4, k) = w*s
        if (.not. present(h)) cycle
        h(2, 2, k) = 2*w*a(38)*x(3)*x(4)/x(2)**3
        h(2, 3, k) = -w*a(38)*x(4)/x(2)**2
        h(2, 4, k) = -w*a(38)*x(3)/x(2)**2
        h(3, 4, k) = w*a(38)/x(2)
      case (12)
        f(k) = objective + w*(a(39)*x(1)*x(6) + a(40)*x(1) + a(41)*x(3) - 1)
        if (.not. present(g)) cycle
        g(1, k) = g(1, k) + w*(a(39)*x(6) + a(40))
        g(3, k) = g(3, k) + w*a(41)
        g(6, k) = g(6, k) + w*a(39)*x(1)
        if (present(h)) h(1, 6, k) = h(1, 6, k) + w*a(39)
      case (13)
        s = a(42)*x(3) + 1
        f(k) = objective + w*(s/x(1) - x(6) - 1)
        if (.not. present(g)) cycle
        g(1, k) = g(1, k) - w*s/x(1)**2
        g(3, k) = g(3, k) + w*a(42)/x(1)
        g(6, k) = g(6, k) - w
        if (.not. present(h)) cycle
        h(1, 1, k) = 2*w*s/x(1)**3
        h(1, 3, k) = -w*a(42)/x(1)**2
      case default
        f(k) = objective
      end select
    end do
  end subroutine dembo3

  pure subroutine dembo5(x, first, last, f, g, h)
    real(dp), intent(in) :: x(8)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(8, first:last), h(8, 8, first:last)

    real(dp), parameter :: w = 1e5_dp, a = 833.33252_dp, b = -83333.333_dp, c = 1250000
    integer :: k
    real(dp) :: objective, s, t

    objective = x(1) + x(2) + x(3)
    do k = first, last
      if (present(g)) g(:3, k) = 1
      select case (k)
      case (2)
        t = a*x(4)/x(1) + 100 + b/x(1)  ! two divisions by x1, as in the original
        f(k) = objective + w*(t/x(6) - 1)
        if (.not. present(g)) cycle
        s = a*x(4) + b
        g(1, k) = g(1, k) - w*s/(x(1)**2*x(6))
        g(4, k) = w*a/(x(1)*x(6))
        g(6, k) = -w*t/x(6)**2
        if (.not. present(h)) cycle
        h(1, 1, k) = 2*w*s/(x(1)**3*x(6))
        h(1, 4, k) = -w*a/(x(1)**2*x(6))
        h(1, 6, k) = w*s/(x(1)**2*x(6)**2)  ! Dembo 5 squares each factor, as in the original
        h(4, 6, k) = -w*a/(x(1)*x(6)**2)
        h(6, 6, k) = 2*w*t/x(6)**3
      case (3)
        s = x(5) - x(4)
        t = x(4) + 1250*s/x(2)
        f(k) = objective + w*(t/x(7) - 1)
        if (.not. present(g)) cycle
        g(2, k) = g(2, k) - 1250*w*s/(x(2)**2*x(7))
        g(4, k) = w*(1 - 1250/x(2))/x(7)
        g(5, k) = 1250*w/(x(2)*x(7))
        g(7, k) = -w*t/x(7)**2
        if (.not. present(h)) cycle
        h(2, 2, k) = 2500*w*s/(x(2)**3*x(7))
        h(2, 4, k) = 1250*w/(x(2)**2*x(7))
        h(2, 5, k) = -h(2, 4, k)
        h(2, 7, k) = 1250*w*s/(x(2)**2*x(7)**2)
        h(4, 7, k) = -w*(1 - 1250/x(2))/x(7)**2
        h(5, 7, k) = -1250*w/(x(2)*x(7)**2)
        h(7, 7, k) = 2*w*t/x(7)**3
      case (4)
        s = c - 2500*x(5)
        t = s/x(3) + x(5)
        f(k) = objective + w*(t/x(8) - 1)
        if (.not. present(g)) cycle
        g(3, k) = g(3, k) - w*s/(x(3)**2*x(8))
        g(5, k) = w*(1 - 2500/x(3))/x(8)
        g(8, k) = -w*t/x(8)**2
        if (.not. present(h)) cycle
        h(3, 3, k) = 2*w*s/(x(3)**3*x(8))
        h(3, 5, k) = 2500*w/(x(3)**2*x(8))
        h(3, 8, k) = w*s/(x(3)**2*x(8)**2)
        h(5, 8, k) = -w*(1 - 2500/x(3))/x(8)**2
        h(8, 8, k) = 2*w*t/x(8)**3
      case default
        f(k) = objective
      end select
    end do
  end subroutine dembo5

end module lvtest_hs114_dembo
