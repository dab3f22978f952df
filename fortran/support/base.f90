!> Kinds, constants and the small operations that every kernel uses.
!>
!> The kernel convention. A kernel evaluates the partial functions first..last at x:
!>
!>     f(first:last)        values
!>     g(n, first:last)     gradients, one in each column; optional
!>     h(n, n, first:last)  Hessians; optional, and present only together with g
!>
!> g and h arrive zeroed, so a kernel sets only what is not zero, and only the upper triangle of h counts.
!> The lower one may be undefined, so no kernel computes with it.
!> The range first..last is called a run. It holds at most max_run functions: scratch arrays of that length live on
!> the stack. A result does not depend on the run that contains it, and a run of one computes only what it needs.
!>
!> For the report's problems the order of operations is part of the contract: it gives the original's results in every
!> bit, so do not rearrange a sum or a product. Brackets are binding. An integer power other than 2, 3, 4 or 8 is
!> written as the original's -O0 build computes it, x**5 as x*x**4, since an optimiser would group it otherwise.
!> A comment that says "as in the original" marks a form that looks odd, and is there only to give those bits.
!>
!> Some kernels take the flag `legacy_rounding`. If it is true, as in the editions `original` and `toms811`, they use
!> the original's algebra and the C library's elementary functions. If it is false, as in edition `corrected` and the
!> extras, they may use faster algebra, lvtest_elementary and lvtest_grids, which change only the rounding and some
!> singular points. Constant tables of elementary functions are filled through lvtest_startup.
module lvtest_base
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int64_t
  implicit none(type, external)
  private
  public :: dp, i8, pi, nan, max_run
  public :: is_nan, is_zero, side, signum, to_binary32, largest, first_largest
  public :: negate, add_outer, add_cross, add_columns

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

  !> The derivative of abs(r), taken as +1 at +0 and at -0. A comparison would become a branch, which no loop could
  !> vectorise; 0 + turns -0 into 0.
  elemental real(dp) function side(r)
    real(dp), intent(in) :: r
    side = sign(1.0_dp, 0 + r)
  end function side

  !> The derivative of abs(r), taken as 0 at 0.
  elemental real(dp) function signum(r)
    real(dp), intent(in) :: r
    signum = (side(r) - side(-r))/2
  end function signum

  !> The nearest binary32 number. Without the inner brackets, gfortran 12's vectoriser drops the rounding.
  elemental real(dp) function to_binary32(a)
    real(dp), intent(in) :: a
    to_binary32 = real((real(a, c_float)), dp)
  end function to_binary32

  !> max f or max abs(f); NaN if any f is NaN, which max and maxval would drop.
  pure real(dp) function largest(m, f, absolute) result(top)
    integer, value :: m
    real(dp), intent(in) :: f(m)
    logical, value :: absolute

    integer(i8), parameter :: infinity = int(z"7FF0000000000000", i8)
    integer :: k
    integer(i8) :: nan_flag  !! negative if any f is NaN, whose bits lie above those of infinity

    nan_flag = 0
    if (absolute) then
      top = 0
      !GCC$ unroll 2
      do k = 1, m
        top = max(top, abs(f(k)))
        nan_flag = ior(nan_flag, infinity - transfer(abs(f(k)), nan_flag))
      end do
    else
      top = f(1)
      do k = 1, m
        top = max(top, f(k))
        nan_flag = ior(nan_flag, infinity - transfer(abs(f(k)), nan_flag))
      end do
    end if
    if (nan_flag < 0) top = nan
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

  !> Changes the sign of m functions. Unlike -h, 0 - h leaves no negative zeros.
  pure subroutine negate(n, m, f, g, h)
    integer, intent(in) :: n, m
    real(dp), intent(inout) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: j

    f = -f
    if (present(g)) g = 0 - g
    if (.not. present(h)) return
    do j = 1, n
      h(:j, j, :) = 0 - h(:j, j, :)
    end do
  end subroutine negate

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

  !> total := total + a w.
  pure subroutine add_columns(rows, columns, w, a, total)
    integer, intent(in) :: rows, columns
    real(dp), intent(in) :: w(columns), a(rows, columns)
    real(dp), intent(inout) :: total(rows)

    integer :: k

    do k = 1, columns
      total = total + w(k)*a(:, k)
    end do
  end subroutine add_columns

end module lvtest_base
