!> The grids and targets on which the report uses the kernels of lvtest_curves.
module lvtest_curve_tables
  use lvtest_base, only: dp
  use lvtest_grids, only: grid_t
  implicit none(type, external)
  private
  public :: pbc3_grid, pbc3_t, pbc3_y, davidon_t, davidon_exp, davidon_sin, davidon_cos, oet5_t, oet5_y
  public :: oet6_grid, oet6_t, oet6_y, exp_t, exp_y, pbc1_t, pbc1_y, evd61_grid, evd61_t, evd61_y

  integer :: k  ! only gives the implied loops their type

  type(grid_t), parameter :: pbc3_grid = grid_t(0.0_dp, 0.5_dp, 21)
  real(dp), parameter :: pbc3_t(*) = [(k/2.0_dp, k=0, 20)]
  real(dp), parameter :: pbc3_y(*) = 3*exp(-pbc3_t)/20 + exp(-5*pbc3_t)/52 &
                                     - exp(-2*pbc3_t)*(3*sin(2*pbc3_t) + 11*cos(2*pbc3_t))/65

  real(dp), parameter :: davidon_t(*) = [(0.2_dp*k, k=1, 20)]
  real(dp), parameter :: davidon_exp(*) = exp(davidon_t)
  real(dp), parameter :: davidon_sin(*) = sin(davidon_t), davidon_cos(*) = cos(davidon_t)

  real(dp), parameter :: oet5_t(*) = [(0.25_dp + 0.75_dp*k/20, k=0, 20)]
  real(dp), parameter :: oet5_y(*) = sqrt(oet5_t)

  type(grid_t), parameter :: oet6_grid = grid_t(-0.5_dp, 0.05_dp, 21)
  real(dp), parameter :: oet6_t(*) = [(-0.5_dp + k/20.0_dp, k=0, 20)]
  real(dp), parameter :: oet6_y(*) = 1/(1 + oet6_t)

  real(dp), parameter :: exp_t(*) = [(-1 + k/10.0_dp, k=0, 20)]
  real(dp), parameter :: exp_y(*) = exp(exp_t)

  real(dp), parameter :: pbc1_t(*) = [(-1 + 2*k/29.0_dp, k=0, 29)]
  real(dp), parameter :: pbc1_y(*) = sqrt((8*pbc1_t - 1)**2 + 1)*atan(8*pbc1_t)/(8*pbc1_t)

  type(grid_t), parameter :: evd61_grid = grid_t(0.0_dp, 0.1_dp, 51)
  real(dp), parameter :: evd61_t(*) = [(0.1_dp*k, k=0, 50)]
  real(dp), parameter :: evd61_y(*) = exp(-evd61_t)/2 - exp(-2*evd61_t) + exp(-3*evd61_t)/2 &
                                      + 1.5_dp*exp(-1.5_dp*evd61_t)*sin(7*evd61_t) &
                                      + exp(-2.5_dp*evd61_t)*sin(5*evd61_t)

end module lvtest_curve_tables
