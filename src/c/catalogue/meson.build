# The report's minima, from the file in which tools/compute_optima.py stores them with their minimisers.

rows = []
foreach line : import('fs').read('../../lvtest/_core/problems/data/optima/report.json').split('\n')
  # Such as "test06/17@original": {"f": 0.19, ... A key with a space is that of another local minimum.
  if line.startswith('"') and not line.split('"')[1].contains(' ')
    key = (line.split('"')[1] + '@corrected').to_upper().split('@')
    rows += '{@0@, @1@, @2@},'.format(key[0].replace('/', ', '), key[1], line.split('"f": ')[1].split(',')[0])
  endif
endforeach
configure_file(input: '../text.in', output: 'report_minima.h', configuration: {'text': '\n'.join(rows)})
