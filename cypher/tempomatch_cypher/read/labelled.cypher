CASE WHEN <value> IS :: NODE NOT NULL THEN <value><labels> ELSE true END
