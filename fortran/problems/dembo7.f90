!> Dembo 7 (report 4.15), the design of a membrane separation in five stages, under an exact penalty:
!> f_1 is the objective, and every other partial function is f_1 + w c, for one constraint c <= 0.
!>
!> Each piece starts as the objective, and its case adds the constraint. The constraints are factored, and the
!> products and quotients of their derivatives are ordered, as in the original.
module lvtest_dembo7
  use lvtest_base, only: dp
  implicit none(type, external)
  private
  public :: dembo7

contains

  pure subroutine dembo7(w, x, first, last, f, g, h)
    real(dp), value :: w
    real(dp), intent(in) :: x(16)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(16, first:last), h(16, 16, first:last)

    real(dp), parameter :: a = 1.262626_dp, b = -1.23106_dp, c = 0.03475_dp, d = 0.00975_dp, e = 0.002_dp
    real(dp), parameter :: hundred_d = 0.975_dp  ! 100 d as a constant of its own, as in the original
    ! The last constraints are x_i/x_j <= 1.
    integer, parameter :: numerator(13:19) = [12, 4, 3, 2, 1, 9, 8], denominator(13:19) = [11, 5, 4, 3, 2, 10, 9]
    integer :: k, i, j
    real(dp) :: objective, s, t

    objective = a*(x(12) + x(13) + x(14) + x(15) + x(16)) &
                + b*(x(1)*x(12) + x(2)*x(13) + x(3)*x(14) + x(4)*x(15) + x(5)*x(16))
    do k = first, last
      if (present(g)) then
        g(:5, k) = b*x(12:)
        g(12:, k) = a + b*x(:5)
      end if
      if (present(h)) then
        do i = 1, 5
          h(i, i + 11, k) = b
        end do
      end if
      select case (k)
      case (2:6)
        i = k - 1
        j = k + 4
        s = c - d*x(i)
        f(k) = objective + w*(x(i)*(s/x(j) + hundred_d) - 1)
        if (.not. present(g)) cycle
        t = c - 2*d*x(i)
        g(i, k) = g(i, k) + w*(t/x(j) + hundred_d)
        g(j, k) = -w*x(i)*s/x(j)**2
        if (.not. present(h)) cycle
        h(i, i, k) = -2*w*d/x(j)
        h(i, j, k) = -w*t/x(j)**2
        h(j, j, k) = 2*w*x(i)*s/x(j)**3
      case (7)
        s = x(1) - x(6)
        t = x(6) + s*x(12)/x(11)
        f(k) = objective + w*(t/x(7) - 1)
        if (.not. present(g)) cycle
        g(1, k) = g(1, k) + w*x(12)/(x(7)*x(11))
        g(6, k) = w*(1 - x(12)/x(11))/x(7)
        g(7, k) = -w*t/x(7)**2
        g(11, k) = -w*s*x(12)/(x(7)*x(11)**2)
        g(12, k) = g(12, k) + w*s/(x(7)*x(11))
        if (.not. present(h)) cycle
        h(1, 7, k) = -w*x(12)/(x(7)**2*x(11))
        h(6, 7, k) = -w*(1 - x(12)/x(11))/x(7)**2
        h(7, 7, k) = 2*w*t/x(7)**3
        h(1, 11, k) = -w*x(12)/(x(7)*x(11)**2)
        h(6, 11, k) = -h(1, 11, k)
        h(7, 11, k) = w*s*x(12)/(x(7)*x(11))**2
        h(11, 11, k) = 2*w*s*x(12)/(x(7)*x(11)**3)
        h(1, 12, k) = h(1, 12, k) + w/(x(7)*x(11))
        h(6, 12, k) = -w/(x(7)*x(11))
        h(7, 12, k) = -w*s/(x(7)**2*x(11))
        h(11, 12, k) = -w*s/(x(7)*x(11)**2)
      case (8)
        s = x(7) - x(1)
        f(k) = objective + w*((x(7) + e*s*x(12))/x(8) + e*x(13)*(x(2)/x(8) - 1) - 1)
        if (.not. present(g)) cycle
        t = x(7) + e*(s*x(12) + x(2)*x(13))  ! grouped unlike f, as in the original
        g(1, k) = g(1, k) - w*e*x(12)/x(8)
        g(2, k) = g(2, k) + w*e*x(13)/x(8)
        g(7, k) = w*(1 + e*x(12))/x(8)
        g(8, k) = -w*t/x(8)**2
        g(12, k) = g(12, k) + w*e*s/x(8)
        g(13, k) = g(13, k) + w*e*(x(2)/x(8) - 1)
        if (.not. present(h)) cycle
        h(1, 8, k) = w*e*x(12)/x(8)**2
        h(2, 8, k) = -w*e*x(13)/x(8)**2
        h(7, 8, k) = -w*(1 + e*x(12))/x(8)**2
        h(8, 8, k) = 2*w*t/x(8)**3
        h(1, 12, k) = h(1, 12, k) - w*e/x(8)
        h(7, 12, k) = w*e/x(8)
        h(8, 12, k) = -w*e*s/x(8)**2
        h(2, 13, k) = h(2, 13, k) + w*e/x(8)
        h(8, 13, k) = -w*e*x(2)/x(8)**2
      case (9)
        f(k) = objective + w*(x(8) + x(9) + e*x(13)*(x(8) - x(2)) + e*x(14)*(x(3) - x(9)) - 1)
        if (.not. present(g)) cycle
        g(2, k) = g(2, k) - w*e*x(13)
        g(3, k) = g(3, k) + w*e*x(14)
        g(8, k) = w*(1 + e*x(13))
        g(9, k) = w*(1 - e*x(14))
        g(13, k) = g(13, k) + w*e*(x(8) - x(2))
        g(14, k) = g(14, k) + w*e*(x(3) - x(9))
        if (.not. present(h)) cycle
        h(2, 13, k) = h(2, 13, k) - w*e
        h(8, 13, k) = w*e
        h(3, 14, k) = h(3, 14, k) + w*e
        h(9, 14, k) = -w*e
      case (10)
        s = (x(4) - x(8))*x(15) + 500*(x(10) - x(9))
        t = x(9) + s/x(14)
        f(k) = objective + w*(t/x(3) - 1)
        if (.not. present(g)) cycle
        g(3, k) = g(3, k) - w*t/x(3)**2
        g(8, k) = -w*x(15)/(x(3)*x(14))
        g(4, k) = g(4, k) - g(8, k)
        g(9, k) = w*(1 - 500/x(14))/x(3)
        g(10, k) = 500*w/(x(3)*x(14))
        g(14, k) = g(14, k) - w*s/(x(3)*x(14)**2)
        g(15, k) = g(15, k) + w*(x(4) - x(8))/(x(3)*x(14))
        if (.not. present(h)) cycle
        h(3, 3, k) = 2*w*t/x(3)**3
        h(3, 4, k) = -w*x(15)/(x(3)**2*x(14))
        h(3, 8, k) = -h(3, 4, k)
        h(3, 9, k) = -w*(1 - 500/x(14))/x(3)**2
        h(3, 10, k) = -500*w/(x(3)**2*x(14))
        h(3, 14, k) = h(3, 14, k) + w*s/(x(3)*x(14))**2
        h(4, 14, k) = -w*x(15)/(x(3)*x(14)**2)
        h(8, 14, k) = -h(4, 14, k)
        h(9, 14, k) = 500*w/(x(3)*x(14)**2)
        h(10, 14, k) = -h(9, 14, k)
        h(14, 14, k) = 2*w*s/(x(3)*x(14)**3)
        h(3, 15, k) = -w*(x(4) - x(8))/(x(3)**2*x(14))
        h(8, 15, k) = -w/(x(3)*x(14))
        h(4, 15, k) = h(4, 15, k) - h(8, 15, k)
        h(14, 15, k) = -w*(x(4) - x(8))/(x(3)*x(14)**2)
      case (11)
        ! Not written with the s and t of its derivatives, as in the original.
        f(k) = objective + w*((x(5)/x(4) - 1)*x(16)/x(15) + x(10)/x(4) + 500*(1 - x(10)/x(4))/x(15) - 1)
        if (.not. present(g)) cycle
        s = x(5)*x(16) - 500*x(10)
        t = 500 - x(16) + s/x(4)
        g(4, k) = g(4, k) - w*(s/x(15) + x(10))/x(4)**2
        g(5, k) = g(5, k) + w*x(16)/(x(4)*x(15))
        g(10, k) = w*(1 - 500/x(15))/x(4)
        g(15, k) = g(15, k) - w*t/x(15)**2
        g(16, k) = g(16, k) + w*(x(5)/x(4) - 1)/x(15)
        if (.not. present(h)) cycle
        h(4, 4, k) = 2*w*(s/x(15) + x(10))/x(4)**3
        h(4, 5, k) = -w*x(16)/(x(4)**2*x(15))
        h(4, 10, k) = -w*(1 - 500/x(15))/x(4)**2
        h(4, 15, k) = h(4, 15, k) + w*s/(x(4)*x(15))**2
        h(5, 15, k) = -w*x(16)/(x(4)*x(15)**2)
        h(10, 15, k) = 500*w/(x(4)*x(15)**2)
        h(15, 15, k) = 2*w*t/x(15)**3
        h(4, 16, k) = -w*x(5)/(x(4)**2*x(15))
        h(5, 16, k) = h(5, 16, k) + w/(x(4)*x(15))
        h(15, 16, k) = -w*(x(5)/x(4) - 1)/x(15)**2
      case (12)
        t = 1 - x(5)/x(4)
        f(k) = objective + w*(0.9_dp/x(4) + e*x(16)*t - 1)
        if (.not. present(g)) cycle
        s = 0.9_dp - e*x(5)*x(16)
        g(4, k) = g(4, k) - w*s/x(4)**2
        g(5, k) = g(5, k) - w*e*x(16)/x(4)
        g(16, k) = g(16, k) + w*e*t
        if (.not. present(h)) cycle
        h(4, 4, k) = 2*w*s/x(4)**3
        h(4, 5, k) = w*(e*x(16))/x(4)**2  ! brackets here and in the next line as in the original
        h(4, 16, k) = w*(e*x(5))/x(4)**2
        h(5, 16, k) = h(5, 16, k) - w*e/x(4)
      case (13:19)
        i = numerator(k)
        j = denominator(k)
        if (k < 19) then
          f(k) = objective + w*(x(i)/x(j) - 1)
        else  ! multiplied out, as in the original
          f(k) = objective + w*x(i)/x(j) - w
        end if
        if (.not. present(g)) cycle
        g(i, k) = g(i, k) + w/x(j)
        g(j, k) = g(j, k) - w*x(i)/x(j)**2
        if (.not. present(h)) cycle
        h(min(i, j), max(i, j), k) = -w/x(j)**2
        h(j, j, k) = 2*w*x(i)/x(j)**3
      case default
        f(k) = objective
      end select
    end do
  end subroutine dembo7

end module lvtest_dembo7
