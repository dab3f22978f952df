!> Finds a problem's sizes, start and exact kernel from its collection and number.
module lvtest_registry
  use lvtest_assf, only: assf, assf_pieces
  use lvtest_base, only: dp
  use lvtest_dc, only: dc, dc_components, dc_pieces
  use lvtest_fsqp, only: fsqp_constraints, fsqp_pieces
  use lvtest_hmm, only: hmm, hmm_value
  use lvtest_problem, only: problem_t, sizes_t, no_problem, setup_t, test06, test19, test22, stride, label
  use lvtest_test06, only: test06_define, test06_pieces
  use lvtest_test19, only: test19_define, test19_pieces
  use lvtest_test22, only: test22_define, test22_pieces
  use lvtest_test29, only: test29, test29_systems, test29_value, test29_system
  implicit none(type, external)
  private
  public :: report_problem, report_setup, report_pieces, exact_pieces

contains

  !> Problem `next` of one of the report's three collections; n = 0 if there is none.
  !> Every legacy call comes here, so it does not build a setup_t, which is slow.
  pure function report_problem(collection, next, edition) result(p)
    integer, intent(in) :: collection, next, edition
    type(problem_t) :: p

    type(sizes_t) :: s

    select case (collection)
    case (test06)
      call test06_define(next, s)
    case (test19)
      call test19_define(next, s)
    case (test22)
      call test22_define(next, s)
    case default
      s = no_problem
    end select
    p = problem_t(collection=collection, number=next, edition=edition, n=s%n, m=s%m, absolute=merge(1, 0, s%absolute))
  end function report_problem

  pure function report_setup(p) result(s)
    type(problem_t), intent(in) :: p
    type(setup_t) :: s

    type(sizes_t) :: unused

    select case (p%collection)
    case (test06)
      call test06_define(p%number, unused, s)
    case (test19)
      call test19_define(p%number, unused, s)
    case default
      call test22_define(p%number, unused, s)
    end select
  end function report_setup

  !> The pieces first..last of the report's problem with the label id, under the kernel convention of lvtest_base.
  !> The problem is one number, passed by value, so that the compiler can resolve the dispatch before it inlines.
  pure subroutine report_pieces(id, legacy_rounding, n, x, first, last, f, g, h)
    integer, value :: id
    logical, value :: legacy_rounding
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    select case (id/stride)
    case (test06)
      call test06_pieces(mod(id, stride), legacy_rounding, n, x, first, last, f, g, h)
    case (test19)
      call test19_pieces(mod(id, stride), legacy_rounding, n, x, first, last, f, g, h)
    case default
      call test22_pieces(mod(id, stride), legacy_rounding, n, x, first, last, f, g, h)
    end select
  end subroutine report_pieces

  !> The same for any problem, in edition `corrected`.
  pure subroutine exact_pieces(p, x, first, last, f, g, h)
    type(problem_t), intent(in) :: p
    integer, intent(in) :: first, last
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(p%n, first:last), h(p%n, p%n, first:last)

    select case (p%collection)
    case (test06, test19, test22)
      call report_pieces(label(p), .false., p%n, x, first, last, f, g, h)
    case (dc, dc_components)
      call dc_pieces(p%number, p%collection == dc, p%n, x, first, last, f, g, h)
    case (assf)
      call assf_pieces(p%number, p%m, p%n, x, first, last, f, g, h)
    case (hmm)
      call hmm_value(p%number, p%n, x, f(1), g, h)
    case (test29)
      call test29_value(p%number, p%n, x, f(1), g, h)
    case (test29_systems)
      call test29_system(p%number, p%n, x, first, last, f)
    case default
      call fsqp_pieces(p%number, p%collection == fsqp_constraints, p%n, x, first, last, f, g, h)
    end select
  end subroutine exact_pieces

end module lvtest_registry
