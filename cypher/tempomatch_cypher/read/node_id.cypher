id(<node>)
