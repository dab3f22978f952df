!> From a collection and a number to the problem's exact mathematics.
module lvtest_registry
  use lvtest_assf, only: assf_pieces
  use lvtest_base, only: dp
  use lvtest_dc, only: dc_pieces
  use lvtest_fsqp, only: fsqp_pieces
  use lvtest_problem, only: problem_t, sizes_t, setup_t, test06, test19, test22, &
                            fsqp_constraints, dc, dc_components, assf
  use lvtest_test06, only: test06_sizes, test06_setup, test06_pieces
  use lvtest_test19, only: test19_sizes, test19_setup, test19_pieces
  use lvtest_test22, only: test22_sizes, test22_setup, test22_pieces
  implicit none(type, external)
  private
  public :: report_problem, report_setup, exact_pieces

contains

  !> Problem `next` of one of the report's three collections; n = 0 if there is none.
  pure function report_problem(collection, next, edition) result(p)
    integer, intent(in) :: collection, next, edition
    type(problem_t) :: p

    type(sizes_t) :: s

    s = sizes_t(0, 0)
    if (next >= 1) then
      if (collection == test06 .and. next <= size(test06_sizes)) s = test06_sizes(next)
      if (collection == test19 .and. next <= size(test19_sizes)) s = test19_sizes(next)
      if (collection == test22 .and. next <= size(test22_sizes)) s = test22_sizes(next)
    end if
    p = problem_t(collection, next, edition, s%n, s%m, s%absolute)
  end function report_problem

  pure function report_setup(p) result(s)
    type(problem_t), intent(in) :: p
    type(setup_t) :: s

    select case (p%collection)
    case (test06)
      s = test06_setup(p%number)
    case (test19)
      s = test19_setup(p%number)
    case default
      s = test22_setup(p%number)
    end select
  end function report_setup

  !> The pieces first..last, under the kernel convention of lvtest_base.
  pure subroutine exact_pieces(p, x, first, last, f, g, h)
    type(problem_t), intent(in) :: p
    integer, intent(in) :: first, last
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(p%n, first:last), h(p%n, p%n, first:last)

    select case (p%collection)
    case (test06)
      call test06_pieces(p%number, p%n, x, first, last, f, g, h)
    case (test19)
      call test19_pieces(p%number, p%n, x, first, last, f, g, h)
    case (test22)
      call test22_pieces(p%number, p%n, x, first, last, f, g, h)
    case (dc, dc_components)
      call dc_pieces(p%number, p%collection == dc, p%n, x, first, last, f, g, h)
    case (assf)
      call assf_pieces(p%number, p%m, p%n, x, first, last, f, g, h)
    case default
      call fsqp_pieces(p%number, p%collection == fsqp_constraints, p%n, x, first, last, f, g, h)
    end select
  end subroutine exact_pieces

end module lvtest_registry
