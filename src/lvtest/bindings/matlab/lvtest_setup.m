function lvtest_setup()
%LVTEST_SETUP Compile the MEX file of lvtest_get if need be, put it on the path, and load the library.
%   The MEX file is kept in the user's cache folder, since that of the package may not be writable.
  here = fileparts(mfilename('fullpath'));
  [~, build] = lvtest_library();
  % Another build of the library, or another version of this program, gets a MEX file of its own.
  name = regexprep([computer() '-' version() '-' build], '[^\w.-]', '_');
  folder = fullfile(cache_folder(), 'lvtest', name);
  if ~exist(fullfile(folder, ['lvtest_mex.' mexext()]), 'file')
    [is_made, ~] = mkdir(folder);
    if ~is_made
      folder = tempname();
      mkdir(folder);
    end
    compile(here, folder);
  end
  addpath(here, folder);
  lvtest_mex('load');
end

function folder = cache_folder()
  if ispc()
    folder = getenv('LOCALAPPDATA');
  elseif ~isempty(getenv('XDG_CACHE_HOME'))
    folder = getenv('XDG_CACHE_HOME');
  else
    folder = fullfile(getenv('HOME'), '.cache');
  end
end

function compile(here, folder)
  % In a folder of its own, so that several jobs may start at once; and by plain names, since mex mishandles spaces.
  work = tempname(folder);
  mkdir(work);
  copy_bytes(fullfile(here, 'lvtest_mex.c'), fullfile(work, 'lvtest_mex.c'));
  copy_bytes(fullfile(here, 'for_bindings.h'), fullfile(work, 'for_bindings.h'));
  before = cd(work);
  back = onCleanup(@() cd(before));
  if ispc() || ismac()
    mex('lvtest_mex.c');
  else
    mex('lvtest_mex.c', '-ldl');
  end
  movefile(['lvtest_mex.' mexext()], '..');
  delete('lvtest_mex.c', 'for_bindings.h');
  clear back
  [~] = rmdir(work);
end

function copy_bytes(source, target)
  % Octave's copyfile would hand the names to a shell.
  file = fopen(source, 'r');
  bytes = fread(file, Inf, '*uint8');
  fclose(file);
  file = fopen(target, 'w');
  fwrite(file, bytes);
  fclose(file);
end
