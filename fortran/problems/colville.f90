!> Colville's first problem and its dual, with exact penalties (report 3.13 and 3.25).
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

    integer :: i, j
    real(dp) :: violation(10)

    do i = 1, 10
      violation(i) = b(i)  ! summed from b, as in the original
      do j = 1, 5
        violation(i) = violation(i) - a(j, i)*x(j)
      end do
    end do
    i = first_largest(10, violation, .false.)
    if (violation(i) <= 0) then
      call hs86(x, f, g, h)
    else
      call primal(50*violation(i), x, f, g, h)  ! the penalty comes first in the sum, as in the original
      if (present(g)) g = g - 50*a(:, i)
    end if
  end subroutine colville1

  !> The objective of Colville 1, which is No. 86 of Hock and Schittkowski (1981).
  pure subroutine hs86(x, f, g, h)
    real(dp), intent(in) :: x(5)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(5), h(5, 5)

    call primal(0.0_dp, x, f, g, h)
  end subroutine hs86

  !> That objective, added term by term to a constant.
  pure subroutine primal(constant, x, f, g, h)
    real(dp), intent(in) :: constant, x(5)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(5), h(5, 5)

    integer :: i
    real(dp) :: cx(5)

    cx = times_c(x)
    f = constant
    do i = 1, 5
      f = f + d(i)*x(i)**3 + e(i)*x(i) + cx(i)*x(i)  ! order as in the original
    end do
    if (.not. present(g)) return
    call cubic_derivatives(1.0_dp, 5, x, cx, g, h)
    g = g + e
  end subroutine primal

  !> P_i = (a w - 2 C y - 3 d y^2 - e)_i.
  pure real(dp) function dual_constraint(i, y, w) result(p)
    integer, intent(in) :: i
    real(dp), intent(in) :: y(5), w(10)

    integer :: j

    p = -3*d(i)*y(i)*y(i) - e(i)  ! order of the factors and terms as in the original
    do j = 1, 5
      p = p - 2*c(j, i)*y(j)
    end do
    do j = 1, 10
      p = p + a(i, j)*w(j)
    end do
  end function dual_constraint

  !> The gradient of P_i with respect to y.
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
    real(dp) :: p(5)

    associate (y => x(:5), w => x(6:))
      call cubic(2*side(sum(d*y**3)), 15, y, f, g, h)
      do i = 1, 10
        f = f - b(i)*w(i)  ! term by term, as in the original
      end do
      if (present(g)) g(6:) = -b
      p = [(dual_constraint(i, y, w), i=1, 5)]
      do i = 1, 5
        if (p(i) <= 0) cycle
        f = f + 100*p(i)
        if (.not. present(g)) cycle
        g(i) = g(i) - 600*d(i)*y(i)  ! 100 dual_slope, added in two steps as in the original
        g(:5) = g(:5) - 200*c(:, i)
        g(6:) = g(6:) + 100*a(i, :)
        if (present(h)) h(i, i) = h(i, i) - 600*d(i)
      end do
    end associate
    do i = 1, 15
      if (x(i) < 0) f = f - 100*x(i)
    end do
    if (present(g)) g = g - merge(100, 0, x < 0)
  end subroutine shell_dual

  !> weight sum d y^3 + y' C y, where y is the first five of n variables.
  pure subroutine cubic(weight, n, y, f, g, h)
    real(dp), intent(in) :: weight, y(5)
    integer, intent(in) :: n
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: i
    real(dp) :: cy(5)

    cy = times_c(y)
    f = weight*sum(d*y**3)
    do i = 1, 5
      f = f + cy(i)*y(i)  ! term by term, as in the original
    end do
    if (present(g)) call cubic_derivatives(weight, n, y, cy, g, h)
  end subroutine cubic

  !> The derivatives of `cubic`, given cy = C y.
  pure subroutine cubic_derivatives(weight, n, y, cy, g, h)
    real(dp), intent(in) :: weight, y(5), cy(5)
    integer, intent(in) :: n
    real(dp), intent(inout) :: g(n)
    real(dp), intent(inout), optional :: h(n, n)

    integer :: i

    g(:5) = 3*weight*d*y*y + cy + cy  ! y*y and cy + cy round as in the original
    if (.not. present(h)) return
    h(:5, :5) = 2*c
    do i = 1, 5
      h(i, i) = h(i, i) + 6*weight*d(i)*y(i)
    end do
  end subroutine cubic_derivatives

  pure function times_c(y) result(cy)
    real(dp), intent(in) :: y(5)
    real(dp) :: cy(5)
    cy = c(:, 1)*y(1) + c(:, 2)*y(2) + c(:, 3)*y(3) + c(:, 4)*y(4) + c(:, 5)*y(5)
  end function times_c

end module lvtest_colville
