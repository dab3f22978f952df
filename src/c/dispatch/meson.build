# The numbers of the collections and editions stand in the Fortran alone. C gets them here, and Python from C.

numbers = []
foreach source : kernel_sources
  foreach line : import('fs').read(source).split('\n')
    # Such as: integer, parameter :: dc = 32, dc_components = 33  ! shared with C and Python
    if line.contains('! shared with C and Python')
      foreach pair : line.split('::')[1].split('!')[0].split(',')
        numbers += 'X(@0@)'.format(pair.strip().to_upper().replace(' =', ','))
      endforeach
    endif
  endforeach
endforeach
configure_file(input: '../text.in', output: 'shared_numbers.h',
  configuration: {'text': '#define SHARED_NUMBERS(X) ' + ' '.join(numbers)})
