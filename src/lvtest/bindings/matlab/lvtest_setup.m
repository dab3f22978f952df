function lvtest_setup()
%LVTEST_SETUP Compile the MEX file of lvtest_get if need be, and put it on the path.
%   It is kept in the user's cache folder, since that of the package may not be writable.
  here = fileparts(mfilename('fullpath'));
  library = fullfile(fileparts(fileparts(here)), 'lib', 'liblvtest_corrected.a');
  if ~exist(library, 'file')
    error('lvtest:setup', '%s is missing. Use the folder of `lvtest config --bindings`, in an ordinary install', library);
  end
  % Another build of the library, or another version of this program, gets a MEX file of its own.
  facts = dir(library);
  name = regexprep(sprintf('%s-%s-%d-%.6f', computer(), version(), facts.bytes, facts.datenum), '[^\w.-]', '_');
  folder = fullfile(cache_folder(), 'lvtest', name);
  if ~exist(fullfile(folder, ['lvtest_mex.' mexext()]), 'file')
    [is_made, ~] = mkdir(folder);
    if ~is_made
      folder = tempname();
      mkdir(folder);
    end
    compile(here, library, folder);
  end
  addpath(folder);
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

function compile(here, library, folder)
  % In a folder of its own, so that several jobs may start at once; and by plain names, since mex mishandles spaces.
  work = tempname(folder);
  mkdir(work);
  copy_bytes(fullfile(here, 'lvtest_mex.c'), fullfile(work, 'lvtest_mex.c'));
  copy_bytes(fullfile(here, 'by_name.h'), fullfile(work, 'by_name.h'));
  copy_bytes(library, fullfile(work, 'liblvtest_corrected.a'));
  before = cd(work);
  back = onCleanup(@() cd(before));
  mex('lvtest_mex.c', '-L.', '-llvtest_corrected');
  movefile(['lvtest_mex.' mexext()], '..');
  delete('lvtest_mex.c', 'by_name.h', 'liblvtest_corrected.a');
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
