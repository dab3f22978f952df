!> The process-design programmes HS114 and Dembo 3, 5 and 7 (report 4.12 to 4.15), as terms for lvtest_penalty.
!>
!> Their terms are signomials, sums of products of variables and reciprocals, so each is a table of monomials.
module lvtest_process
  use lvtest_base, only: dp, add_outer
  implicit none(type, external)
  private
  public :: hs114, dembo3, dembo5, dembo7

  !> One monomial of a term: c y_i y_j y_k y_l, where y_i = x_i, y_(-i) = 1/x_i and y_0 = 1.
  type :: mono
    integer :: term
    real(dp) :: c
    integer :: i = 0, j = 0, k = 0, l = 0
  end type mono

contains

  pure subroutine hs114(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    real(dp), parameter :: a = 0.99_dp, b(3) = [1.12_dp, 0.13167_dp, -0.00667_dp]
    real(dp), parameter :: e(4) = [1.098_dp, -0.038_dp, 0.325_dp, 57.425_dp]
    type(mono), parameter :: table(*) = [ &
      mono(1, 5.04_dp, 1), mono(1, 0.035_dp, 2), mono(1, 10, 3), mono(1, 3.36_dp, 5), mono(1, -0.063_dp, 4, 7), &
      mono(2, b(1), 1), mono(2, b(2), 1, 8), mono(2, b(3), 1, 8, 8), mono(2, -1/a, 4), &
      mono(3, -b(1), 1), mono(3, -b(2), 1, 8), mono(3, -b(3), 1, 8, 8), mono(3, a, 4), &
      mono(4, e(1), 8), mono(4, e(2), 8, 8), mono(4, e(3), 6), mono(4, -1/a, 7), mono(4, e(4)), &
      mono(5, -e(1), 8), mono(5, -e(2), 8, 8), mono(5, -e(3), 6), mono(5, a, 7), mono(5, -e(4)), &
      mono(6, -1, 6), mono(7, 1, 6), &
      mono(8, 1, 2, -1), mono(8, 1, 5, -1), mono(8, -1, 8), mono(9, -1, 2, -1), mono(9, -1, 5, -1), mono(9, 1, 8)]
    integer :: k
    integer, parameter :: start(*) = [(count(table%term < k) + 1, k=1, 10)]
    integer :: j
    real(dp) :: d, c

    call signomial(table, start, n, x, m, which, f, g, h)
    do j = 1, m  ! terms 6 and 7 also hold +-98000 x3/d, which is no monomial
      if (which(j) /= 6 .and. which(j) /= 7) cycle
      d = x(4)*x(9) + 1000*x(3)
      c = merge(98000, -98000, which(j) == 6)/d
      f(j) = f(j) + c*x(3)
      if (present(g)) g([3, 4, 9], j) = c/d*[x(4)*x(9), -x(3)*x(9), -x(3)*x(4)]
      if (.not. present(h)) cycle
      h(3, [3, 4, 9], j) = -c/d*[2000.0_dp, x(9), x(4)]
      h(4, 9, j) = -c/d*x(3)
      call add_outer(h(3:9, 3:9, j), 2*c*x(3)/d**2, [real(dp) :: 1000, x(9), 0, 0, 0, 0, x(4)])
    end do
  end subroutine hs114

  pure subroutine dembo3(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    type(mono), parameter :: table(*) = [ &
      mono(1, 1.715_dp, 1), mono(1, 0.035_dp, 1, 6), mono(1, 4.0565_dp, 3), mono(1, 10, 2), mono(1, 3000), &
      mono(1, -0.063_dp, 3, 5), &
      mono(2, 0.59553571e-2_dp, 6, 6), mono(2, 0.88392857_dp, 3, -1), mono(2, -0.1175625_dp, 6), mono(2, -1), &
      mono(3, 1.1088_dp, 1, -3), mono(3, 0.1303533_dp, 1, -3, 6), mono(3, -0.0066033_dp, 1, -3, 6, 6), mono(3, -1), &
      mono(4, 0.66173269e-3_dp, 6, 6), mono(4, 0.17239878e-1_dp, 5), mono(4, -0.56595559e-2_dp, 4), &
      mono(4, -0.19120592e-1_dp, 6), mono(4, -1), &
      mono(5, 56.85075_dp, -5), mono(5, 1.08702_dp, -5, 6), mono(5, 0.32175_dp, 4, -5), &
      mono(5, -0.03762_dp, -5, 6, 6), mono(5, -1), &
      mono(6, 0.006198_dp, 7), mono(6, 2462.3121_dp, 2, -3, -4), mono(6, -25.125634_dp, 2, -3), mono(6, -1), &
      mono(7, 161.18996_dp, -7), mono(7, 5000, 2, -3, -7), mono(7, -489510, 2, -3, -4, -7), mono(7, -1), &
      mono(8, 44.333333_dp, -5), mono(8, 0.33_dp, -5, 7), mono(8, -1), &
      mono(9, 0.819672_dp, 1, -3), mono(9, 0.819672_dp, -3), mono(9, -1), &
      mono(10, 24500, 2, -3, -4), mono(10, -250, 2, -3), mono(10, -1), &
      mono(11, 0.10204082e-1_dp, 4), mono(11, 0.12244898e-4_dp, -2, 3, 4), mono(11, -1), &
      mono(12, 0.0000625_dp, 1, 6), mono(12, 0.0000625_dp, 1), mono(12, -0.00007625_dp, 3), mono(12, -1), &
      mono(13, 1.22_dp, -1, 3), mono(13, 1, -1), mono(13, -1, 6), mono(13, -1)]
    integer :: k
    integer, parameter :: start(*) = [(count(table%term < k) + 1, k=1, 14)]

    call signomial(table, start, n, x, m, which, f, g, h)
  end subroutine dembo3

  pure subroutine dembo5(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    type(mono), parameter :: table(*) = [ &
      mono(1, 1, 1), mono(1, 1, 2), mono(1, 1, 3), &
      mono(2, 833.33252_dp, -1, 4, -6), mono(2, 100, -6), mono(2, -83333.333_dp, -1, -6), mono(2, -1), &
      mono(3, 1, 4, -7), mono(3, 1250, 5, -2, -7), mono(3, -1250, 4, -2, -7), mono(3, -1), &
      mono(4, 1250000, -3, -8), mono(4, 1, 5, -8), mono(4, -2500, -3, 5, -8), mono(4, -1)]
    integer :: k
    integer, parameter :: start(*) = [(count(table%term < k) + 1, k=1, 5)]

    call signomial(table, start, n, x, m, which, f, g, h)
  end subroutine dembo5

  pure subroutine dembo7(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    real(dp), parameter :: a = 1.262626_dp, b = -1.23106_dp, c = 0.03475_dp, d = 0.00975_dp, e = 0.002_dp
    type(mono), parameter :: table(*) = [ &
      mono(1, a, 12), mono(1, a, 13), mono(1, a, 14), mono(1, a, 15), mono(1, a, 16), &
      mono(1, b, 1, 12), mono(1, b, 2, 13), mono(1, b, 3, 14), mono(1, b, 4, 15), mono(1, b, 5, 16), &
      mono(2, c, 1, -6), mono(2, 100*d, 1), mono(2, -d, 1, 1, -6), mono(2, -1), &
      mono(3, c, 2, -7), mono(3, 100*d, 2), mono(3, -d, 2, 2, -7), mono(3, -1), &
      mono(4, c, 3, -8), mono(4, 100*d, 3), mono(4, -d, 3, 3, -8), mono(4, -1), &
      mono(5, c, 4, -9), mono(5, 100*d, 4), mono(5, -d, 4, 4, -9), mono(5, -1), &
      mono(6, c, 5, -10), mono(6, 100*d, 5), mono(6, -d, 5, 5, -10), mono(6, -1), &
      mono(7, 1, 6, -7), mono(7, 1, 1, -7, -11, 12), mono(7, -1, 6, -7, -11, 12), mono(7, -1), &
      mono(8, 1, 7, -8), mono(8, e, 7, -8, 12), mono(8, -e, 1, -8, 12), mono(8, e, 2, -8, 13), mono(8, -e, 13), &
      mono(8, -1), &
      mono(9, 1, 8), mono(9, e, 8, 13), mono(9, -e, 2, 13), mono(9, e, 3, 14), mono(9, -e, 9, 14), mono(9, 1, 9), &
      mono(9, -1), &
      mono(10, 1, -3, 9), mono(10, 1, 4, -3, -14, 15), mono(10, -1, 8, -3, -14, 15), mono(10, 500, 10, -3, -14), &
      mono(10, -500, 9, -3, -14), mono(10, -1), &
      mono(11, 1, -4, 5, -15, 16), mono(11, -1, -15, 16), mono(11, 1, -4, 10), mono(11, 500, -15), &
      mono(11, -500, -4, 10, -15), mono(11, -1), &
      mono(12, 0.9_dp, -4), mono(12, e, 16), mono(12, -e, -4, 5, 16), mono(12, -1), &
      mono(13, 1, 12, -11), mono(13, -1), mono(14, 1, 4, -5), mono(14, -1), mono(15, 1, 3, -4), mono(15, -1), &
      mono(16, 1, 2, -3), mono(16, -1), mono(17, 1, 1, -2), mono(17, -1), &
      mono(18, 1, 9, -10), mono(18, -1), mono(19, 1, 8, -9), mono(19, -1)]
    integer :: k
    integer, parameter :: start(*) = [(count(table%term < k) + 1, k=1, 20)]

    call signomial(table, start, n, x, m, which, f, g, h)
  end subroutine dembo7

  !> Term k is the sum of the monomials start(k) to start(k + 1) - 1.
  pure subroutine signomial(table, start, n, x, m, which, f, g, h)
    type(mono), intent(in) :: table(:)
    integer, intent(in) :: start(:), n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: j, row, p, q, at(4), ip, iq
    real(dp) :: y(-n:n), dy(-n:n), total, factor(4), pair(4)

    y(0) = 1
    y(1:) = x
    y(-1:-n:-1) = 1/x
    if (present(g)) then
      dy(:-1) = -y(:-1)**2
      dy(0:) = 1
    end if
    do j = 1, m
      total = 0
      do row = start(which(j)), start(which(j) + 1) - 1
        associate (t => table(row))
          total = total + t%c*y(t%i)*y(t%j)*(y(t%k)*y(t%l))
          if (.not. present(g)) cycle
          at = [t%i, t%j, t%k, t%l]
          do p = 1, 4  ! the product rule
            if (at(p) == 0) exit
            ip = abs(at(p))
            factor = y(at)
            factor(p) = dy(at(p))
            g(ip, j) = g(ip, j) + t%c*product(factor)
            if (.not. present(h)) cycle
            if (at(p) < 0) h(ip, ip, j) = h(ip, ip, j) - 2*y(at(p))*t%c*product(factor)
            do q = 1, 4
              if (q == p .or. at(q) == 0) cycle
              iq = abs(at(q))
              pair = factor
              pair(q) = dy(at(q))
              h(ip, iq, j) = h(ip, iq, j) + t%c*product(pair)
            end do
          end do
        end associate
      end do
      f(j) = total
    end do
  end subroutine signomial

end module lvtest_process
