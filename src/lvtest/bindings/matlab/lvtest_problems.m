function problems = lvtest_problems(varargin)
%LVTEST_PROBLEMS The problems of some collections, as a cell array with one row. Run lvtest_setup first.
%   LVTEST_PROBLEMS('test19') gets one collection, LVTEST_PROBLEMS('test06', 'test22') two, and LVTEST_PROBLEMS() all:
%   test06, test19, test22, dc, hmm and test29. Each problem has its usual size, and is of edition corrected.
%
%   See also LVTEST_GET.
  if nargin == 0
    ids = lvtest_mex('list');
  else
    ids = {};
    for k = 1:nargin
      ids = [ids, lvtest_mex('list', varargin{k})];
    end
  end
  problems = cellfun(@lvtest_get, ids, 'UniformOutput', false);
end
