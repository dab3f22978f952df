! See every_output.py.
program every_output
  use lvtest
  implicit none
  character(len=60) :: line, id
  integer :: cases, points, output, status, asked, count, p, n, m, rows, i
  double precision :: a(100000), b(1000), c(1000), x(1000), f

  open (newunit=cases, file="cases.txt")
  open (newunit=points, file="points.bin", access="stream")
  open (newunit=output, file="output.bin", access="stream")
  do
    read (cases, "(a)", iostat=status) line
    if (status /= 0) exit
    id = line(:index(line, " "))
    read (line(index(line, " "):), *) asked, count
    call get_command_argument(1, line)  ! the edition, if it is not the default
    if (line /= "") then
      p = lvtest_open_edition(id, asked, line)
    else if (asked == 0) then
      p = lvtest_open(id)
    else
      p = lvtest_open(trim(id), asked)
    end if
    n = lvtest_n(p)
    m = lvtest_m(p)
    rows = lvtest_m_linear(p)
    write (output) dble([n, m, lvtest_absolute(p), rows])
    f = lvtest_f_published(p)
    write (output) dble(lvtest_convex(p)), lvtest_f_opt(p), merge(f, -1d9, abs(f) < huge(f))
    call lvtest_start(p, x)
    call lvtest_bounds(p, a, b)
    write (output) x(:n), a(:n), b(:n)
    call lvtest_linear(p, a, b, c)
    write (output) a(:rows*n), b(:rows), c(:rows)
    do i = 1, count
      read (points) x(:n)
      write (output) lvtest_value(p, x)
      f = lvtest_value_and_subgradient(p, x, a)
      call lvtest_subgradient(p, x, b)
      write (output) f, a(:n), b(:n)
      call lvtest_partials(p, x, b)
      call lvtest_jacobian(p, x, a)
      write (output) b(:m), a(:m*n)
      if (id(:2) == "dc") then
        call lvtest_components(p, x, b)
        call lvtest_component_subgradients(p, x, a)
        write (output) b(:2), a(:2*n)
      end if
    end do
    if (n <= 50) then
      call lvtest_hessian(p, x, a)
      write (output) a(:n*n)
      call lvtest_hessians(p, x, a)
      write (output) a(:m*n*n)
    end if
    call lvtest_close(p)
  end do
  open (newunit=output, file="names.txt")
  do i = 1, lvtest_count()
    write (output, "(3a)") trim(lvtest_id(i)), " ", trim(lvtest_name(lvtest_open(lvtest_id(i))))
  end do
  if (lvtest_error() /= "") stop 3
  if (lvtest_open("hmm/11") /= 0) stop 4
  if (index(lvtest_error(), "unknown problem 'hmm/11'") /= 1) stop 5
end program every_output
