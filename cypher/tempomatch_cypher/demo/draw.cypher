MATCH path = ()-[m:MATCHED {run: 'demo'}]->() WHERE m.start < 20 RETURN path
