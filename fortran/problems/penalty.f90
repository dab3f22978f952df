!> Minimax problems made from a nonlinear program by an exact penalty: f_1 is the objective, and every other
!> partial function is f_1 + weight c, for one constraint c <= 0.
!>
!> A program is given by its terms: term 1 is the objective, the others are the constraints.
module lvtest_penalty
  use lvtest_base, only: dp
  implicit none(type, external)
  private
  public :: terms_t, penalised, every, set_diagonal

  abstract interface
    !> Evaluates the m terms listed in `which`, under the kernel convention.
    pure subroutine terms_t(n, x, m, which, f, g, h)
      import :: dp
      implicit none(type, external)
      integer, intent(in) :: n, m, which(m)
      real(dp), intent(in) :: x(n)
      real(dp), intent(out) :: f(m)
      real(dp), intent(inout), optional :: g(n, m), h(n, n, m)
    end subroutine terms_t
  end interface

  integer :: i_  ! only gives the implied loop below its type
  !> The list of terms for a problem that keeps them all.
  integer, parameter :: every(20) = [(i_, i_=1, 20)]

contains

  !> Partial function k is made of the objective and term kept(k); kept(1) is 1.
  pure subroutine penalised(terms, weight, kept, n, x, first, last, f, g, h)
    procedure(terms_t) :: terms
    integer, intent(in) :: n, first, last, kept(last)
    real(dp), intent(in) :: weight, x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    call terms(n, x, last - first + 1, kept(first:last), f, g, h)
    if (first > 1) then
      call evaluate_and_add_objective(f, g, h)
    else if (present(h)) then
      call add_objective(2, f(1), f(2:), g(:, 1), g(:, 2:), h(:, :, 1), h(:, :, 2:))
    else if (present(g)) then
      call add_objective(2, f(1), f(2:), g(:, 1), g(:, 2:))
    else
      call add_objective(2, f(1), f(2:))
    end if

  contains

    !> For a run that does not begin with the objective.
    pure subroutine evaluate_and_add_objective(f, g, h)
      real(dp), intent(inout) :: f(first:last)
      real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

      real(dp) :: f1(1), g1(n), h1(n, n)

      if (present(h)) then
        g1 = 0
        h1 = 0
        call terms(n, x, 1, [1], f1, g1, h1)
      else if (present(g)) then
        g1 = 0
        call terms(n, x, 1, [1], f1, g1)
      else
        call terms(n, x, 1, [1], f1)
      end if
      call add_objective(first, f1(1), f, g1, g, h1, h)
    end subroutine evaluate_and_add_objective

    pure subroutine add_objective(from, f1, f, g1, g, h1, h)
      integer, intent(in) :: from
      real(dp), intent(in) :: f1
      real(dp), intent(inout) :: f(from:last)
      real(dp), intent(in), optional :: g1(n), h1(n, n)
      real(dp), intent(inout), optional :: g(n, from:last), h(n, n, from:last)

      integer :: j, k

      do k = from, last
        f(k) = f1 + weight*f(k)
        if (present(g)) g(:, k) = g1 + weight*g(:, k)
        if (.not. present(h)) cycle
        !GCC$ unroll 20
        do j = 1, n
          h(:j, j, k) = h1(:j, j) + weight*h(:j, j, k)
        end do
      end do
    end subroutine add_objective

  end subroutine penalised

  !> h(i, i) := d for each i in `at`.
  pure subroutine set_diagonal(h, at, d)
    real(dp), intent(inout) :: h(:, :)
    integer, intent(in) :: at(:)
    real(dp), intent(in) :: d(:)

    integer :: i

    do i = 1, size(at)
      h(at(i), at(i)) = d(i)
    end do
  end subroutine set_diagonal

end module lvtest_penalty
