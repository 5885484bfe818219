CASE WHEN $length[i] IS :: STRING THEN duration($length[i]) ELSE $length[i] END
