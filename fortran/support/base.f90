!> Kinds, constants and the small operations that every kernel uses.
!>
!> The kernel convention. A kernel evaluates the partial functions first..last at x:
!>
!>     f(first:last)        values
!>     g(n, first:last)     gradients, one a column; optional
!>     h(n, n, first:last)  Hessians; optional, and present only together with g
!>
!> g and h arrive zeroed, so a kernel sets only what is not zero, and only the upper triangle of h counts.
!> A run first..last holds at most max_run functions: scratch arrays of that length live on the stack.
!> A result never depends on the run in which it was asked for.
module lvtest_base
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int64_t
  implicit none(type, external)
  private
  public :: dp, i8, pi, nan, max_run
  public :: is_nan, is_zero, side, to_binary32, largest, first_largest, add_outer, add_cross

  integer, parameter :: dp = c_double, i8 = c_int64_t
  real(dp), parameter :: pi = acos(-1.0_dp)
  !> Made from its bits, because ieee_arithmetic would need libgfortran at run time.
  real(dp), parameter :: nan = transfer(int(z"7FF8000000000000", i8), 1.0_dp)
  integer, parameter :: max_run = 512

contains

  elemental logical function is_nan(a)
    real(dp), intent(in) :: a
    is_nan = .not. (abs(a) >= 0)
  end function is_nan

  elemental logical function is_zero(a)
    real(dp), intent(in) :: a
    is_zero = abs(a) <= 0
  end function is_zero

  !> The derivative of abs(r), taken as +1 at +0 and at -0.
  elemental real(dp) function side(r)
    real(dp), intent(in) :: r
    side = merge(-1.0_dp, 1.0_dp, r < 0)
  end function side

  !> The nearest binary32 number. Kept apart from its callers: inlined, gfortran 12's vectoriser drops the rounding.
  elemental real(dp) function to_binary32(a)
    real(dp), intent(in) :: a
    to_binary32 = real(real(a, c_float), dp)
  end function to_binary32

  !> max f or max abs(f); NaN if any f is NaN, which max and maxval would drop.
  pure real(dp) function largest(m, f, absolute) result(top)
    integer, value :: m
    real(dp), intent(in) :: f(m)
    logical, value :: absolute

    integer :: k
    real(dp) :: high(4), low(4), total(4), bottom, witness

    top = f(1)
    bottom = f(1)
    witness = 0  ! the sum of all f: NaN whenever one of them is
    k = 1
    if (m >= 8) then  ! four independent lanes, which the compiler turns into vector operations
      high = f(1:4)
      low = f(1:4)
      total = f(1:4)
      do k = 5, m - 3, 4
        high = max(high, f(k:k + 3))
        low = min(low, f(k:k + 3))
        total = total + f(k:k + 3)
      end do
      top = max(max(high(1), high(3)), max(high(2), high(4)))
      bottom = min(min(low(1), low(3)), min(low(2), low(4)))
      witness = (total(1) + total(3)) + (total(2) + total(4))
    end if
    do while (k <= m)
      top = max(top, f(k))
      bottom = min(bottom, f(k))
      witness = witness + f(k)
      k = k + 1
    end do
    if (absolute) top = max(abs(top), abs(bottom))
    if (is_nan(witness)) then
      if (any(is_nan(f))) top = nan
    end if
  end function largest

  !> The first k at which f, or abs(f), is largest; 1 if any f is NaN.
  pure integer function first_largest(m, f, absolute) result(k)
    integer, value :: m
    real(dp), intent(in) :: f(m)
    logical, value :: absolute

    real(dp) :: top

    top = largest(m, f, absolute)
    do k = 1, m
      if (merge(abs(f(k)), f(k), absolute) >= top) return
    end do
    k = 1
  end function first_largest

  !> h := h + w u u', on the upper triangle.
  pure subroutine add_outer(h, w, u)
    real(dp), intent(inout) :: h(:, :)
    real(dp), intent(in) :: w, u(:)

    integer :: j

    do j = 1, size(u)
      h(:j, j) = h(:j, j) + w*u(j)*u(:j)
    end do
  end subroutine add_outer

  !> h := h + w (u v' + v u'), on the upper triangle.
  pure subroutine add_cross(h, w, u, v)
    real(dp), intent(inout) :: h(:, :)
    real(dp), intent(in) :: w, u(:), v(:)

    integer :: j

    do j = 1, size(u)
      h(:j, j) = h(:j, j) + w*(u(:j)*v(j) + v(:j)*u(j))
    end do
  end subroutine add_cross

end module lvtest_base
