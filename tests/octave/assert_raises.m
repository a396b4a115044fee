function assert_raises(call, identifier, words)
  % The call must raise an error with this identifier, and these words in its message.
  try
    call();
  catch failure
    assert(failure.identifier, identifier);
    assert(any(strfind(failure.message, words)), failure.message);
    return
  end
  error('no error that says "%s"', words);
end
