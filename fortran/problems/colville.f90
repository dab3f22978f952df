!> Colville's first programme and its dual, with exact penalties (report 3.13 and 3.25).
module lvtest_colville
  use lvtest_base, only: dp, side, first_largest
  implicit none(type, external)
  private
  public :: colville1, shell_dual, hs86
  public :: a, b, d, cubic, dual_constraint, dual_slope  ! the parts of the dual

  ! The constraints are a' x >= b, one a column.
  real(dp), parameter :: a(5, 10) = reshape([ &
    -160, 20, 0, 10, 0,   0, -20, 0, 40, 20,   -35, 0, 20, 0, 0,   0, -20, 0, -40, -10,   0, -90, -20, 10, -28, &
    20, 0, -40, 0, 0,   -10, -10, -10, -10, -10,   -10, -20, -30, -20, -10,   10, 20, 30, 40, 50, &
    10, 10, 10, 10, 10], [5, 10])/10.0_dp
  real(dp), parameter :: b(10) = [real(dp) :: -40, -2, -0.25_dp, -4, -4, -1, -40, -60, 5, 1]
  real(dp), parameter :: c(5, 5) = reshape([ &
    30, -20, -10, 32, -10,   -20, 39, -6, -31, 32,   -10, -6, 10, -6, -10, &
    32, -31, -6, 39, -20,   -10, 32, -10, -20, 30], [5, 5])
  real(dp), parameter :: d(5) = [4, 8, 10, 6, 2], e(5) = [-15, -27, -36, -18, -12]

contains

  !> Colville 1: sum d x^3 + x' C x + e' x + 50 max(0, max(b - a' x)).
  pure subroutine colville1(x, f, g, h)
    real(dp), intent(in) :: x(5)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(5), h(5, 5)

    integer :: i
    real(dp) :: violation(10)

    call hs86(x, f, g, h)
    do i = 1, 10
      violation(i) = b(i) - sum(a(:, i)*x)
    end do
    i = first_largest(10, violation, .false.)
    if (violation(i) <= 0) return
    f = f + 50*violation(i)
    if (present(g)) g = g - 50*a(:, i)
  end subroutine colville1

  !> The objective of Colville 1, which is No. 86 of Hock and Schittkowski (1981).
  pure subroutine hs86(x, f, g, h)
    real(dp), intent(in) :: x(5)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(5), h(5, 5)

    call cubic(1.0_dp, 5, x, f, g, h)
    f = f + sum(e*x)
    if (present(g)) g = g + e
  end subroutine hs86

  !> P_i = (a w - 2 C y - 3 d y^2 - e)_i.
  pure real(dp) function dual_constraint(i, y, w) result(p)
    integer, intent(in) :: i
    real(dp), intent(in) :: y(5), w(10)
    p = sum(a(i, :)*w) - 2*sum(c(:, i)*y) - 3*d(i)*y(i)**2 - e(i)
  end function dual_constraint

  !> Its gradient by y.
  pure function dual_slope(i, y) result(slope)
    integer, intent(in) :: i
    real(dp), intent(in) :: y(5)
    real(dp) :: slope(5)
    slope = -2*c(:, i)
    slope(i) = slope(i) - 6*d(i)*y(i)
  end function dual_slope

  !> Shell Dual, in x = (y, w): 2 |sum d y^3| + y' C y - b' w + 100 (sum max(0, P) - sum min(0, x)).
  pure subroutine shell_dual(x, f, g, h)
    real(dp), intent(in) :: x(15)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(15), h(15, 15)

    integer :: i
    real(dp) :: p

    associate (y => x(:5), w => x(6:))
      call cubic(2*side(sum(d*y**3)), 15, y, f, g, h)
      f = f - sum(b*w) - 100*sum(x, mask=x < 0)
      if (present(g)) then
        g(6:) = -b
        where (x < 0) g = g - 100
      end if
      do i = 1, 5
        p = dual_constraint(i, y, w)
        if (p <= 0) cycle
        f = f + 100*p
        if (.not. present(g)) cycle
        g = g + 100*[dual_slope(i, y), a(i, :)]
        if (present(h)) h(i, i) = h(i, i) - 600*d(i)
      end do
    end associate
  end subroutine shell_dual

  !> weight sum d y^3 + y' C y, where y is the first five of n variables.
  pure subroutine cubic(weight, n, y, f, g, h)
    real(dp), intent(in) :: weight, y(5)
    integer, intent(in) :: n
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: i
    real(dp) :: cy(5)

    cy = [(sum(c(:, i)*y), i=1, 5)]
    f = weight*sum(d*y**3) + sum(y*cy)
    if (present(g)) g(:5) = 3*weight*d*y**2 + 2*cy
    if (.not. present(h)) return
    h(:5, :5) = 2*c
    do i = 1, 5
      h(i, i) = h(i, i) + 6*weight*d(i)*y(i)
    end do
  end subroutine cubic

end module lvtest_colville
