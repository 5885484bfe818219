RETURN $value IS :: NODE AS found
