!> What the scalable problems share. All of it works block by block, so that no scratch array grows with n.
!>
!> Link i of x is the pair (u, v) = (x_i, x_(i+1)). h arrives zeroed, and only its upper triangle counts. g does
!> not: a kernel that fills only part of it zeroes it first, which saves the sums of links a pass over memory.
module lvtest_chains
  use lvtest_base, only: dp, i8, largest, first_largest
  implicit none(type, external)
  private
  public :: block, any_piece, total_t, add, peak_t, climb, settle, peak_of, sum_of_links, largest_sum_of_links
  public :: hilbert_rows, add_hilbert_rows

  integer, parameter :: block = 512
  integer, parameter :: any_piece = 0  !! asks a link for the first of its largest pieces

  !> A compensated sum. A plain one would lose 1e-10, relatively, on ten million equal terms.
  type :: total_t
    real(dp) :: sum = 0, error = 0
  end type total_t

  !> The first entry of largest magnitude. `size` is NaN if any entry is. `entry` and `at` are set by `settle`.
  type :: peak_t
    real(dp) :: size = -1, entry = 0
    integer :: at = 1, m = 0
    real(dp) :: highest(block)  !! the block that holds it, which has m entries
  end type peak_t

  abstract interface
    !> A function t of m links, with d = (t_u, t_v) and dd = (t_uu, t_uv, t_vv). dd comes only with d, and zeroed.
    pure subroutine link_function(piece, m, u, v, t, d, dd)
      import :: dp
      implicit none(type, external)
      integer, intent(in) :: piece, m
      real(dp), intent(in) :: u(m), v(m)
      real(dp), intent(out) :: t(m)
      real(dp), intent(inout), optional :: d(m, 2), dd(m, 3)
    end subroutine link_function
  end interface

contains

  pure subroutine add(total, m, terms)
    type(total_t), intent(inout) :: total
    integer, intent(in) :: m
    real(dp), intent(in) :: terms(m)

    integer, parameter :: lanes = 8
    integer :: i, whole
    real(dp) :: lane(lanes), part, next

    lane = 0
    whole = m - mod(m, lanes)
    do i = 1, whole, lanes
      lane = lane + terms(i:i + lanes - 1)
    end do
    part = (sum(lane) + sum(terms(whole + 1:))) + total%error
    next = total%sum + part
    total%error = merge(part - (next - total%sum), 0.0_dp, abs(next) <= huge(next))
    total%sum = next
  end subroutine add

  !> Updates the running maximum with the entries first..first + m - 1.
  pure subroutine climb(peak, first, m, entries)
    type(peak_t), intent(inout) :: peak
    integer, intent(in) :: first, m
    real(dp), intent(in) :: entries(m)

    integer :: k
    integer(i8) :: above, bits  !! magnitudes are ordered as their bits are, with NaN the largest

    if (peak%m > 0) then
      bits = transfer(peak%size, bits)
      above = 0
      !GCC$ unroll 4
      do k = 1, m
        above = ior(above, bits - transfer(abs(entries(k)), bits))
      end do
      if (above >= 0) return
    end if
    peak%size = largest(m, entries, .true.)
    peak%at = first
    peak%m = m
    peak%highest(:m) = entries
  end subroutine climb

  !> After the last `climb`, finds the largest entry within its block, and sets `entry` and `at`.
  pure subroutine settle(peak)
    type(peak_t), intent(inout) :: peak

    integer :: k

    k = first_largest(peak%m, peak%highest, .true.)
    peak%entry = peak%highest(k)
    peak%at = peak%at + k - 1
  end subroutine settle

  pure type(peak_t) function peak_of(n, x) result(peak)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)

    integer :: first

    do first = 1, n, block
      call climb(peak, first, min(block, n - first + 1), x(first:))
    end do
    call settle(peak)
  end function peak_of

  pure subroutine sum_of_links(link, piece, n, x, f, g, h)
    procedure(link_function) :: link
    integer, intent(in) :: piece, n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: first, last, m, i
    real(dp) :: t(block), d(2*block), dd(3*block)
    type(total_t) :: total

    do first = 1, n - 1, block
      last = min(first + block, n) - 1
      m = last - first + 1
      if (present(h)) then
        dd = 0
        call link(piece, m, x(first:last), x(first + 1:last + 1), t, d, dd)
        do i = first, last
          h(i, i) = h(i, i) + dd(i - first + 1)
          h(i, i + 1) = dd(m + i - first + 1)
          h(i + 1, i + 1) = dd(2*m + i - first + 1)
        end do
      else if (present(g)) then
        call link(piece, m, x(first:last), x(first + 1:last + 1), t, d)
      else
        call link(piece, m, x(first:last), x(first + 1:last + 1), t)
      end if
      call add(total, m, t)
      if (.not. present(g)) cycle
      g(first) = merge(g(first), 0.0_dp, first > 1) + d(1)
      g(first + 1:last) = d(2:m) + d(m + 1:2*m - 1)
      g(last + 1) = d(2*m)
    end do
    f = total%sum
  end subroutine sum_of_links

  !> The first largest, over the pieces, of the sum over the links. The largest piece of the first block is
  !> differentiated as it is summed, which usually saves a pass.
  pure subroutine largest_sum_of_links(link, pieces, n, x, f, g, h)
    procedure(link_function) :: link
    integer, intent(in) :: pieces, n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: k, guess
    real(dp) :: sums(pieces)

    do k = 1, pieces
      call sum_of_links(link, k, min(n, block), x, sums(k))
    end do
    guess = first_largest(pieces, sums, .false.)
    do k = 1, merge(pieces, 0, n > block)
      if (k == guess) call sum_of_links(link, k, n, x, sums(k), g)
      if (k /= guess) call sum_of_links(link, k, n, x, sums(k))
    end do
    k = first_largest(pieces, sums, .false.)
    if (present(h) .or. (present(g) .and. (k /= guess .or. n <= block))) call sum_of_links(link, k, n, x, f, g, h)
    f = largest(pieces, sums, .false.)
  end subroutine largest_sum_of_links

  !> The m <= block rows from `first` on of the Hilbert matrix, times x.
  pure subroutine hilbert_rows(first, m, n, x, r)
    integer, intent(in) :: first, m, n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: r(m)

    integer :: j

    r = 0
    do j = 1, n, block
      call add_hankel(first + j - 1, m, min(block, n - j + 1), x(j:), r)
    end do
  end subroutine hilbert_rows

  !> g := g + those rows, with weights.
  pure subroutine add_hilbert_rows(first, m, weights, n, g)
    integer, intent(in) :: first, m, n
    real(dp), intent(in) :: weights(m)
    real(dp), intent(inout) :: g(n)

    integer :: j

    do j = 1, n, block
      call add_hankel(first + j - 1, min(block, n - j + 1), m, weights, g(j:))
    end do
  end subroutine add_hilbert_rows

  !> y := y + a w, where a_ij = 1/(corner + i + j - 2) has only rows + columns - 1 different entries.
  pure subroutine add_hankel(corner, rows, columns, w, y)
    integer, intent(in) :: corner, rows, columns
    real(dp), intent(in) :: w(columns)
    real(dp), intent(inout) :: y(rows)

    integer :: j
    real(dp) :: a(2*block)

    do j = 1, rows + columns - 1
      a(j) = 1/real(corner + j - 1, dp)
    end do
    do j = 1, columns
      y = y + w(j)*a(j:j + rows - 1)
    end do
  end subroutine add_hankel

end module lvtest_chains
