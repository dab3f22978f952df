!> The grids and targets on which the report uses the kernels of lvtest_curves.
module lvtest_curve_tables
  use lvtest_base, only: dp
  use lvtest_grids, only: grid_t
  implicit none(type, external)
  private
  public :: pbc3_grid, pbc3_t, pbc3_y, davidon_t, davidon_exp, davidon_sin, davidon_cos, oet5_t, oet5_y
  public :: oet6_grid, oet6_t, oet6_y, exp_t, exp_y, pbc1_t, pbc1_y, evd61_grid, evd61_t, evd61_y
  public :: el_attar_t, el_attar_y, fill_curve_tables

  integer :: k  ! only gives the implied loops their type

  ! Each grid has its own form, such as 0.1*k or k/20, so that its points round as in the original.
  type(grid_t), parameter :: pbc3_grid = grid_t(0.0_dp, 0.5_dp, 21)
  real(dp), parameter :: pbc3_t(*) = [(k/2.0_dp, k=0, 20)]
  real(dp), protected :: pbc3_y(size(pbc3_t))

  real(dp), parameter :: davidon_t(*) = [(0.2_dp*k, k=1, 20)]
  real(dp), dimension(size(davidon_t)), protected :: davidon_exp, davidon_sin, davidon_cos

  real(dp), parameter :: oet5_t(*) = [(0.25_dp + 0.75_dp*k/20, k=0, 20)]
  real(dp), parameter :: oet5_y(*) = sqrt(oet5_t)

  type(grid_t), parameter :: oet6_grid = grid_t(-0.5_dp, 0.05_dp, 21)
  real(dp), parameter :: oet6_t(*) = [(-0.5_dp + k/20.0_dp, k=0, 20)]
  real(dp), parameter :: oet6_y(*) = 1/(1 + oet6_t)

  real(dp), parameter :: exp_t(*) = [(-1 + 0.1_dp*k, k=0, 20)]
  real(dp), protected :: exp_y(size(exp_t))

  real(dp), parameter :: pbc1_t(*) = [(-1 + 2*k/29.0_dp, k=0, 29)]
  real(dp), protected :: pbc1_y(size(pbc1_t))

  type(grid_t), parameter :: evd61_grid = grid_t(0.0_dp, 0.1_dp, 51)
  real(dp), parameter :: evd61_t(*) = [(0.1_dp*k, k=0, 50)]
  real(dp), parameter :: el_attar_t(*) = [(k/10.0_dp, k=0, 50)]  ! k/10 and not 0.1 k, as in the original
  real(dp), protected :: evd61_y(size(evd61_t)), el_attar_y(size(el_attar_t))

contains

  subroutine fill_curve_tables()
    integer :: i
    real(dp), volatile :: t  ! makes the C library compute the tables, and not the compiler

    do i = 1, size(pbc3_t)
      t = pbc3_t(i)
      ! Divided by 65 before the last product, as in the original.
      pbc3_y(i) = 0.15_dp*exp(-t) + exp(-5*t)/52 - exp(-2*t)/65*(3*sin(2*t) + 11*cos(2*t))
    end do
    do i = 1, size(davidon_t)
      t = davidon_t(i)
      davidon_exp(i) = exp(t)
      davidon_sin(i) = sin(t)
      davidon_cos(i) = cos(t)
    end do
    do i = 1, size(exp_t)
      t = exp_t(i)
      exp_y(i) = exp(t)
    end do
    do i = 1, size(pbc1_t)
      t = pbc1_t(i)
      pbc1_y(i) = sqrt((8*t - 1)**2 + 1)*atan(8*t)/(8*t)
    end do
    do i = 1, size(evd61_t)
      t = evd61_t(i)
      evd61_y(i) = evd61_target((t))
      t = el_attar_t(i)
      el_attar_y(i) = evd61_target((t))
    end do
  end subroutine fill_curve_tables

  pure real(dp) function evd61_target(t) result(y)
    real(dp), intent(in) :: t
    y = exp(-t)/2 - exp(-2*t) + exp(-3*t)/2 + 1.5_dp*exp(-1.5_dp*t)*sin(7*t) + exp(-2.5_dp*t)*sin(5*t)
  end function evd61_target

end module lvtest_curve_tables
