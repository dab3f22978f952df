!> Forward automatic differentiation for small problems: a jet is a value with its gradient and Hessian.
!>
!> A constant stands to the right of + and -, and to the left of *. A power is 2 or more, or negative.
module lvtest_jets
  use lvtest_base, only: dp
  implicit none(type, external)
  private
  public :: jet_t, max_variables, variables, store, operator(+), operator(-), operator(*), operator(**)
  public :: exp, sqrt, sin, cos

  integer, parameter :: max_variables = 6

  type :: jet_t
    real(dp) :: f = 0, g(max_variables) = 0, h(max_variables, max_variables) = 0
  end type jet_t

  interface operator(+)
    module procedure add, add_real, add_integer
  end interface
  interface operator(-)
    module procedure subtract, subtract_real, subtract_integer, negate
  end interface
  interface operator(*)
    module procedure multiply, real_times, integer_times
  end interface
  interface operator(**)
    module procedure power
  end interface
  interface exp
    module procedure jet_exp
  end interface
  interface sqrt
    module procedure jet_sqrt
  end interface
  interface sin
    module procedure jet_sin
  end interface
  interface cos
    module procedure jet_cos
  end interface

contains

  pure function variables(values) result(x)
    real(dp), intent(in) :: values(:)
    type(jet_t) :: x(max_variables)

    integer :: i

    do i = 1, size(values)
      x(i)%f = values(i)
      x(i)%g(i) = 1
    end do
  end function variables

  !> Stores m jets in f, g and h, under the kernel convention.
  pure subroutine store(m, jets, n, f, g, h)
    integer, intent(in) :: m, n
    type(jet_t), intent(in) :: jets(m)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: k

    do k = 1, m
      f(k) = jets(k)%f
      if (present(g)) g(:, k) = jets(k)%g(:n)
      if (present(h)) h(:, :, k) = jets(k)%h(:n, :n)
    end do
  end subroutine store

  !> A function of a, given its value and its first two derivatives there.
  elemental type(jet_t) function chain(a, f, slope, curvature) result(c)
    type(jet_t), intent(in) :: a
    real(dp), intent(in) :: f, slope, curvature

    integer :: j

    c = jet_t(f, slope*a%g, slope*a%h)
    do j = 1, max_variables
      c%h(:, j) = c%h(:, j) + curvature*a%g(j)*a%g
    end do
  end function chain

  elemental type(jet_t) function add(a, b) result(c)
    type(jet_t), intent(in) :: a, b
    c = jet_t(a%f + b%f, a%g + b%g, a%h + b%h)
  end function add

  elemental type(jet_t) function add_real(a, b) result(c)
    type(jet_t), intent(in) :: a
    real(dp), intent(in) :: b
    c = jet_t(a%f + b, a%g, a%h)
  end function add_real

  elemental type(jet_t) function add_integer(a, b) result(c)
    type(jet_t), intent(in) :: a
    integer, intent(in) :: b
    c = a + real(b, dp)
  end function add_integer

  elemental type(jet_t) function subtract(a, b) result(c)
    type(jet_t), intent(in) :: a, b
    c = jet_t(a%f - b%f, a%g - b%g, a%h - b%h)
  end function subtract

  elemental type(jet_t) function subtract_real(a, b) result(c)
    type(jet_t), intent(in) :: a
    real(dp), intent(in) :: b
    c = a + (-b)
  end function subtract_real

  elemental type(jet_t) function subtract_integer(a, b) result(c)
    type(jet_t), intent(in) :: a
    integer, intent(in) :: b
    c = a + (-b)
  end function subtract_integer

  elemental type(jet_t) function multiply(a, b) result(c)
    type(jet_t), intent(in) :: a, b

    integer :: j

    c = jet_t(a%f*b%f, a%f*b%g + b%f*a%g, a%f*b%h + b%f*a%h)
    do j = 1, max_variables
      c%h(:, j) = c%h(:, j) + (a%g*b%g(j) + b%g*a%g(j))
    end do
  end function multiply

  elemental type(jet_t) function real_times(a, b) result(c)
    real(dp), intent(in) :: a
    type(jet_t), intent(in) :: b
    c = jet_t(a*b%f, a*b%g, a*b%h)
  end function real_times

  elemental type(jet_t) function integer_times(a, b) result(c)
    integer, intent(in) :: a
    type(jet_t), intent(in) :: b
    c = real(a, dp)*b
  end function integer_times

  elemental type(jet_t) function power(a, b) result(c)
    type(jet_t), intent(in) :: a
    integer, intent(in) :: b
    c = chain(a, a%f**b, b*a%f**(b - 1), b*(b - 1)*a%f**(b - 2))
  end function power

  elemental type(jet_t) function negate(a) result(c)
    type(jet_t), intent(in) :: a
    c = jet_t() - a
  end function negate

  elemental type(jet_t) function jet_exp(a) result(c)
    type(jet_t), intent(in) :: a
    c = chain(a, exp(a%f), exp(a%f), exp(a%f))
  end function jet_exp

  elemental type(jet_t) function jet_sqrt(a) result(c)
    type(jet_t), intent(in) :: a
    c = chain(a, sqrt(a%f), 0.5_dp/sqrt(a%f), -0.25_dp/(a%f*sqrt(a%f)))
  end function jet_sqrt

  elemental type(jet_t) function jet_sin(a) result(c)
    type(jet_t), intent(in) :: a
    c = chain(a, sin(a%f), cos(a%f), -sin(a%f))
  end function jet_sin

  elemental type(jet_t) function jet_cos(a) result(c)
    type(jet_t), intent(in) :: a
    c = chain(a, cos(a%f), -sin(a%f), -cos(a%f))
  end function jet_cos

end module lvtest_jets
